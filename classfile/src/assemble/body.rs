//! The code of each method, analysed.

use crate::error::Fault;
use crate::infer::{Classes, Framer, Inferred};
use crate::positions::Positions;
use crate::{Class, Method, Obstacle, Place};

pub struct Body<'a> {
    pub method: &'a Method,
    pub labels: Positions,
    pub inferred: Inferred,
}

/// By method; `None` for one without code. Stated frames are only hints unless `keeps_stated`.
pub fn analyse<'a>(
    class: &'a Class,
    classes: &mut Classes<'a>,
    keeps_stated: bool,
) -> Result<Vec<Option<Body<'a>>>, Fault> {
    let mut framer = Framer::new(class, classes, keeps_stated);
    let analyse = |number: usize, framer: &mut Framer<'a, '_>| {
        let method = &class.methods[number];
        if method.is_bodiless() {
            return Ok(None);
        }
        let labels = Positions::resolve(method, number)?;
        let inferred =
            framer.frames(method, &labels).map_err(|kind| (Place::Method(number), kind))?;
        Ok(Some(Body { method, labels, inferred }))
    };
    let mut bodies = (0..class.methods.len())
        .map(|number| analyse(number, &mut framer))
        .collect::<Result<Vec<_>, Fault>>()?;
    framer.start_again();
    // How later methods use the classes may have shown how they are related.
    for (number, body) in bodies.iter_mut().enumerate() {
        if body.as_ref().is_some_and(|it| {
            matches!(it.inferred.obstacle, Some((_, Obstacle::UnknownClasses(_))))
        }) {
            *body = analyse(number, &mut framer)?;
        }
    }
    Ok(bodies)
}
