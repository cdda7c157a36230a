//! Random hierarchies, and random things to do to them.

use gomax_core::Dice;

pub struct Generator(pub Dice);

impl Generator {
    pub fn below(&mut self, count: usize) -> usize {
        self.0.below(count)
    }

    /// One of `templates`, in which each capital letter stands for a name of some kind or for a number.
    fn one_of(&mut self, templates: &[&str]) -> String {
        let template = templates[self.below(templates.len())];
        let mut fill = |letter| match letter {
            'S' => format!("s{}", self.below(3)),
            'P' => format!("p{}", self.below(4)),
            'G' => format!("g{}", self.below(6)),
            'J' => format!("j{}", self.below(2)),
            'A' => format!("a{}", self.below(2)),
            'I' => format!("i{}", self.below(2)),
            'M' => self.one_of(&["P", "P", "G", "G", "J"]),
            'X' => self.one_of(&["M", "M", "S", "A", "I", "t", "v"]),
            'N' => self.below(3).to_string(),
            'D' => (1 + self.below(9)).to_string(),
            'K' => (60 + self.below(4)).to_string(),
            other => other.to_string(),
        };
        template.chars().map(&mut fill).collect()
    }

    pub fn piece(&mut self) -> String {
        let mut text = String::from("var v 0; translator t 0 2 3; t modulus 3; instrument i0; instrument i1 2;");
        let mut add = |this: &mut Self, template: &str| text += &(this.one_of(&[template]) + ";");
        (0..3).for_each(|n| add(self, &format!("shape s{n} 3; s{n} add D K D N K D D K N")));
        (0..4).for_each(|n| add(self, &format!("player p{n} S S I; p{n} duty D N1")));
        (0..2).for_each(|n| {
            add(self, &format!("job j{n} D; j{n} add I play K D D; j{n} add if &(count > N) j{n} done; action a{n}"))
        });
        for n in 0..6 {
            let kind =
                ["collection ? sequential", "collection ? parallel", "structure ?", "tstructure ?"][self.below(4)];
            let lower = if n == 0 { "J".into() } else { format!("g{}", self.below(n)) };
            add(self, &format!("{} P {lower} P; g{n} length 1D", kind.replace('?', &format!("g{n}"))));
        }
        (0..12).fold(text, |text, _| text + &self.edit() + ";")
    }

    /// Many of these fail, as edits do.
    pub fn edit(&mut self) -> String {
        self.one_of(&[
            "S add D K D",
            "S remove N N",
            "S put N D K D",
            "S scramble -1",
            "S transpose 1 N",
            "S clone S",
            "S limits 1 K 70",
            "S mutate 1 S S 0.5 0.5 1 1",
            "S translate 1 t 1",
            "shape S 2",
            "P add S",
            "P remove N N",
            "P insert N S",
            "P instrument I",
            "P ondim N",
            "P duty D N",
            "P schedule durational",
            "P toolate D",
            "player P S",
            "G add M",
            "G insert N M",
            "G remove N N",
            "G order parallel",
            "G order sequential",
            "G behavior weighted",
            "G behavior call",
            "G behavior (x + v) % 3",
            "G length D",
            "G last N",
            "G tendency N N N",
            "G tendencies D",
            "G space 1 S S",
            "collection G parallel M M",
            "M repeat N",
            "g5 repeatdelay D; g5 repeat -1",
            "p0 repeatdelay 1; p0 repeat -1",
            "M weight N",
            "M startdelay D",
            "M repeatdelay D",
            "M stopdelay D",
            "J duration D",
            "J add M stop",
            "J add v random 0 D",
            "J insert 0 S reverse 1",
            "J remove N N",
            "I channel 1N",
            "I offset N",
            "I gamut t",
            "I rest K",
            "t function call",
            "t function x + v",
            "t table S 1",
            "A stimulus now % D = 0",
            "A stimulus note",
            "A stimulus call",
            "A add M start",
            "A add I play K D &(total % 9)",
            "A init v set D",
            "A term M finish",
            "A priority N",
            "A on",
            "perform all",
            "perform weighted",
            "rate D0",
            "v set N",
        ])
    }

    /// Something that a performer, or a patch in answer to an output, might do.
    pub fn gesture(&mut self) -> String {
        match self.below(10) {
            0..4 => self.edit(),
            4..7 => self.one_of(&["G start", "G start", "M start", "reply N"]),
            _ => self.one_of(&[
                "M stop",
                "M stop",
                "M finish",
                "J done",
                "delete X",
                "I play K D D",
                "A toggle",
                "A fire",
                "note K D 1",
                "S record N",
                "stamp N",
                "stop",
            ]),
        }
    }
}
