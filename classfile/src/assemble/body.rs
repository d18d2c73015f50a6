//! The code of each method, analysed.

use crate::error::Fault;
use crate::infer::{Budget, Classes, Inferred, infer};
use crate::positions::Positions;
use crate::{Class, Method, Obstacle, Place};

pub struct Body<'a> {
    pub method: &'a Method,
    pub labels: Positions,
    pub inferred: Inferred,
}

/// By method; `None` for one without code.
pub fn analyse<'a>(
    class: &'a Class,
    classes: &mut Classes<'a>,
) -> Result<Vec<Option<Body<'a>>>, Fault> {
    let whole = Budget::new(&class.methods);
    let mut budget = whole;
    let mut analyse = |number: usize, budget: &mut Budget| {
        let method = &class.methods[number];
        if method.is_bodiless() {
            return Ok(None);
        }
        let labels = Positions::resolve(method, number)?;
        let inferred = infer(class, method, &labels, classes, budget, None)
            .map_err(|kind| (Place::Method(number), kind))?;
        Ok(Some(Body { method, labels, inferred }))
    };
    let mut bodies = (0..class.methods.len())
        .map(|number| analyse(number, &mut budget))
        .collect::<Result<Vec<_>, Fault>>()?;
    budget.release(whole);
    // How later methods use the classes may have shown how they are related.
    for (number, body) in bodies.iter_mut().enumerate() {
        if body.as_ref().is_some_and(|it| {
            matches!(it.inferred.obstacle, Some((_, Obstacle::UnknownClasses(_))))
        }) {
            *body = analyse(number, &mut budget)?;
        }
    }
    Ok(bodies)
}
