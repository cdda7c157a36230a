//! The laws of a world.

use crate::{Body, Error, Parameters};

/// A part of the spectrum that travels at a speed of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// Where it ends and the next begins, in Hz. The last band has no end.
    pub top: f64,
    /// Its speed, as a multiple of the speed of sound.
    pub speed: f64,
}

impl Band {
    /// From its fields.
    pub const fn new(top: f64, speed: f64) -> Self {
        Self { top, speed }
    }
}

/// Says how bodies move or how sound travels. Laws act in the order of the file, after Newton's if that is not named.
///
/// ```
/// use gomax_ensemble::{Body, Error, Law, Parameters, Registry, Vector, World};
///
/// #[derive(Default)]
/// struct Current(Vector);
///
/// impl Law for Current {
///     fn configure(&mut self, parameters: &Parameters) -> Result<(), Error> {
///         self.0 = parameters.vector("flow")?.unwrap_or_default();
///         Ok(())
///     }
///
///     fn advance(&mut self, body: &mut Body, seconds: f64) {
///         body.position += self.0 * seconds;
///     }
/// }
///
/// let file = br#"<ENSEMBLE>
///   <ENVIRONMENT_AGENT_CLASS>
///     <WORLD><LAW CLASS="Current"><ARG NAME="flow" VALUE="(2;0;0)"/></LAW></WORLD>
///     <EVENT_SERVER CLASS="MovementEventServer"/>
///   </ENVIRONMENT_AGENT_CLASS>
///   <MUSICAL_AGENT NAME="Leaf" CLASS="MusicalAgent"/>
/// </ENSEMBLE>"#;
/// let registry = Registry::default().with_law::<Current>("Current");
/// let mut world = World::read(file, gomax_ensemble::Settings::new(48_000.0).with_registry(registry))?;
/// world.process(48_000, &[], &mut []);
/// assert!((world.body("Leaf").unwrap().position.x - 2.0).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
pub trait Law: Send {
    /// Reads its `ARG`s, at first and whenever one changes.
    fn configure(&mut self, _parameters: &Parameters) -> Result<(), Error> {
        Ok(())
    }

    /// Acts for some seconds on a body that is not walking at a set velocity or to a waypoint. It must not allocate.
    fn advance(&mut self, _body: &mut Body, _seconds: f64) {}

    /// The bands of sound from the lowest up, at most eight, or none if all sound travels together. The last law that
    /// has any counts.
    fn bands(&self) -> &[Band] {
        &[]
    }
}

pub(crate) const MAX_BANDS: usize = 8;

/// Bands that travel at different speeds, so that a far clap comes as a sweep.
#[derive(Default)]
pub(crate) struct DispersionLaw(Vec<Band>);

impl Law for DispersionLaw {
    fn configure(&mut self, parameters: &Parameters) -> Result<(), Error> {
        let list = |text: &str, least: f64, most: f64| -> Option<Vec<f64>> {
            text.split_whitespace().map(|word| word.parse().ok().filter(|it| (least..=most).contains(it))).collect()
        };
        let rising = |text: &str| list(text, 20.0, 20_000.0).filter(|tops| tops.is_sorted() && tops.len() < MAX_BANDS);
        let tops = parameters.parsed("crossovers", "up to seven rising frequencies from 20 to 20000", rising)?;
        let tops = tops.unwrap_or(vec![300.0, 1200.0, 4800.0]);
        let speeds = parameters.parsed("speeds", "numbers from 0.01 to 100", |text| list(text, 0.01, 100.0))?;
        let speeds = speeds
            .unwrap_or_else(|| (0..=tops.len()).map(|band| (band + 1) as f64 / (tops.len() + 1) as f64).collect());
        if speeds.len() != tops.len() + 1 {
            return Err(Error::new(format!("{} crossovers need {} speeds", tops.len(), tops.len() + 1)));
        }
        self.0 =
            tops.into_iter().chain([f64::INFINITY]).zip(speeds).map(|(top, speed)| Band::new(top, speed)).collect();
        Ok(())
    }

    fn bands(&self) -> &[Band] {
        &self.0
    }
}
