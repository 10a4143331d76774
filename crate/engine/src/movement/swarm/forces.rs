//! The swarm's forces, scaled from an ant's to the mean mass.

use glam::Vec2;

use crate::scenario::Swarm;

/// Helbing's A in N, B in m, k in kg/s² and κ in kg/(m s), and the mass that they are for, kg.
const HELBING: [f64; 4] = [2000.0, 0.08, 1.2e5, 2.4e5];
const HUMAN_MASS: f64 = 70.0;
/// A collision lasts as the mass to this power, which gives a person Helbing's stiffness.
const TIME_EXPONENT: f64 = 0.0605;
/// The overlap at which an ant's calm collision is as hard as a panicked one, m.
const CALM_OVERLAP: f64 = 0.001;

#[derive(Debug, Clone)]
pub struct Forces {
    /// The ranges of repulsion and attraction, λR and λA, m.
    pub repulsion_range: f32,
    pub attraction_range: f32,
    /// The strengths of repulsion and attraction, φR and φA, over the force of egress, m.
    repulsion: f32,
    attraction: f32,
    /// The constants of a collision: α1, α2, μ1 and μ2.
    damping: f32,
    pub stiffness: f32,
    friction: f32,
    shear: f32,
    calm_overlap: f32,
    /// Helbing's A, B, k and κ for a wall, scaled to the body.
    wall: [f32; 4],
}

/// The contacts of one body.
#[derive(Debug, Default)]
pub struct Contacts {
    /// The sum of the contact forces that do not depend on velocity, N.
    pub elastic: Vec2,
    /// What comes of relative velocity, N, and the sum of its coefficients, kg/s.
    viscous: Vec2,
    drag: f32,
    /// The sum of the sizes of the radial forces, N.
    pub compression: f32,
}

impl Contacts {
    /// Drag is taken at the end of the step, so that it cannot overshoot.
    pub fn force(&self, mass: f32, time_step: f32) -> Vec2 {
        self.elastic + self.viscous / (1.0 + self.drag * time_step / mass)
    }
}

impl Forces {
    /// Lengths and the wall's constants follow the law S = ψ·M^0.38. By it a person would be as
    /// soft as foam, so the constants of collision go with the mass, and with a time scale.
    pub fn new(model: &Swarm) -> Self {
        let (scale, mass) = (model.scale(), model.mass.mean());
        let [near, far] =
            [model.repulsion_range, model.attraction_range].map(|range| range * scale);
        let slowness = libm::pow(mass / Swarm::ANT_MASS, TIME_EXPONENT);
        let by_mass = |constant: f64| (constant * mass / Swarm::ANT_MASS / slowness) as f32;
        Self {
            repulsion_range: near as f32,
            attraction_range: far as f32,
            repulsion: (model.repulsion * (near * near + far * far) / near) as f32,
            attraction: (model.attraction * 2.0 * far) as f32,
            damping: by_mass(model.damping),
            stiffness: by_mass(model.stiffness / slowness),
            friction: by_mass(model.friction),
            shear: by_mass(model.shear / slowness),
            calm_overlap: (CALM_OVERLAP * scale) as f32,
            wall: HELBING.map(|constant| (constant * libm::pow(mass / HUMAN_MASS, 0.38)) as f32),
        }
    }

    /// The swarming force of equations 4 to 7, as a share of the force of egress. `towards` is the
    /// unit direction to the other.
    #[inline]
    pub fn swarming(&self, velocity: Vec2, towards: Vec2, gap: f32) -> Vec2 {
        let behind = (1.0 - velocity.normalize_or(towards).dot(towards)) / 2.0;
        let beyond = gap - self.repulsion_range;
        let strength = match gap {
            _ if beyond < 0.0 => self.repulsion,
            _ if gap <= self.attraction_range => self.attraction,
            _ => 0.0,
        };
        towards
            * (strength * (1.0 - behind * behind) * beyond
                / (beyond * beyond + self.attraction_range * self.attraction_range))
    }

    /// Adds a collision with another body, by equations 8 and 9. `normal` points at this body, and
    /// `relative` is the other's velocity less its own. `panic` blends the calm form, at 0, into
    /// the panic form, at 1.
    #[inline]
    pub fn collide(
        &self,
        contacts: &mut Contacts,
        normal: Vec2,
        overlap: f32,
        relative: Vec2,
        panic: f32,
    ) {
        // Calm contacts are Hertzian: δ = 1/4 and φ = 3/2.
        let root = if panic < 1.0 { (overlap / self.calm_overlap).sqrt() } else { 1.0 };
        let blend = |calm: f32| calm + (1.0 - calm) * panic;
        let (pressing, damping) =
            (self.stiffness * overlap * blend(root), self.damping * blend(root.sqrt()));
        let head_on = normal * relative.dot(normal);
        let sliding = relative - head_on;
        contacts.elastic +=
            normal * pressing + sliding.normalize_or_zero() * (self.shear * overlap * panic);
        contacts.viscous += head_on * damping + sliding * self.friction;
        contacts.drag += self.friction.max(damping);
        contacts.compression += pressing;
    }

    /// Adds a contact with a wall by equation 10, with the normal force held to `most`.
    pub fn press_on_wall(
        &self,
        contacts: &mut Contacts,
        normal: Vec2,
        overlap: f32,
        velocity: Vec2,
        most: f32,
    ) {
        let [strength, range, stiffness, friction] = self.wall;
        let pressing =
            (strength * libm::expf((overlap / range).min(40.0)) + stiffness * overlap).min(most);
        contacts.elastic += normal * pressing;
        contacts.viscous -= velocity.reject_from_normalized(normal) * (friction * overlap);
        contacts.drag += friction * overlap;
        contacts.compression += pressing;
    }
}
