"""The melodies over 88 keys that [gomax] and its baseline both draw."""

import itertools
import random
from dataclasses import dataclass

KEYS = range(21, 109)


def _example(notes: int) -> tuple[int, ...]:
    """A seeded tune in C major over three octaves, mostly by step."""
    dice = random.Random(1)
    scale = [key for key in range(48, 85) if key % 12 in (0, 2, 4, 5, 7, 9, 11)]
    degrees = [scale.index(60)]
    while len(degrees) < notes:
        degree = degrees[-1] + dice.choice([-1, 1]) * dice.choice([0, 1, 1, 1, 1, 2, 2, 3, 4])
        if 0 <= degree < len(scale):
            degrees.append(degree)
    return tuple(scale[degree] for degree in degrees)


@dataclass(frozen=True)
class Melody:
    #: In semitones.
    max_leap: int
    keys: range = KEYS
    start: int = 60
    end: int = 72
    variety: int = 4
    order: int = 2
    example: tuple[int, ...] = _example(200)

    @staticmethod
    def cost(leap: int) -> int:
        return 1 + leap

    @property
    def model(self) -> str:
        keys = f"{self.keys[0]}..{self.keys[-1]}"
        rule = f"always( abs(key - was(key)) <= {self.max_leap} );" if self.max_leap < len(self.keys) - 1 else ""
        return f"""
            var key: {keys};
            operator Play(next: {keys}) out( note &(next) ) post( key := next ) cost( 1 + abs(next - key) );
            {rule}
            state ( key={self.start} );
        """

    @property
    def settings(self) -> tuple[str, ...]:
        return f"variety {self.variety}", f"order {self.order}", f"style key {' '.join(map(str, self.example))}"

    def leaps(self, phrase: list[int]) -> list[int]:
        return [abs(after - before) for before, after in itertools.pairwise([self.start, *phrase])]

    def allows(self, phrase: list[int]) -> bool:
        is_in_range = all(key in self.keys for key in phrase)
        return is_in_range and phrase[-1] == self.end and max(self.leaps(phrase)) <= self.max_leap


ANY_LEAP = Melody(max_leap=len(KEYS) - 1)
WITHIN_AN_OCTAVE = Melody(max_leap=12)
