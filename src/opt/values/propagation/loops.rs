//! What is known in and after a loop, and the loops that turn out to be an `if` or nothing.

use super::{Flow, Propagator, Rest, evaluate_only, join};
use crate::analysis::{Facts, MAX, MIN, Place};
use crate::ir::{Block, Expr, StmtKind, Type};

impl Propagator<'_, '_> {
    pub(super) fn repeat(
        &mut self,
        line: u32,
        mut condition: Expr,
        mut body: Block,
        rest: &mut Rest,
        entry: Facts,
        out: &mut Block,
    ) -> Flow {
        let ordinal = self.next_loop;
        self.next_loop += 1;
        let (mut first_test, mut first) = (condition.clone(), entry.clone());
        let enters = self.evaluator.simplify_condition(&mut first_test, &mut first);
        if enters == Some(false) {
            evaluate_only(line, first_test, out);
            self.append(body, None, out);
            return Some(first);
        }
        let writes = self.writes.of_loop(ordinal);
        let ends =
            |test: &Expr| first.is_false_after(self.aliases, &writes, &first_test, &body, test);
        if ends(&condition) {
            // A loop that follows, and that this one makes sure to skip, is its `else`.
            let otherwise = rest.next_if(
                |next| matches!(&next.kind, StmtKind::While { condition, .. } if ends(condition)),
            );
            return self.branch(line, condition, [body, Block::from_iter(otherwise)], entry, out);
        }
        let skipped = enters.is_none().then(|| first.assuming(self.aliases, &first_test, false));

        let mut head = self.at_loop_head(ordinal, &condition, &body, entry);
        self.evaluator.simplify_condition(&mut condition, &mut head);
        let inside = head.assuming(self.aliases, &condition, true);
        let mut repeats = false;
        let finished = self.block(&mut body, Some(inside)).and_then(|mut facts| {
            let mut test = condition.clone();
            let again = self.evaluator.simplify_condition(&mut test, &mut facts);
            repeats = test != Expr::Const(0);
            (again != Some(true)).then(|| facts.assuming(self.aliases, &test, false))
        });
        let kind = if repeats {
            StmtKind::While { condition, body }
        } else {
            StmtKind::when(condition, body)
        };
        out.push(kind.at(line));
        join(skipped, finished)
    }

    /// What holds before every test of the loop's condition.
    fn at_loop_head(&self, ordinal: usize, condition: &Expr, body: &Block, entry: Facts) -> Facts {
        const MAX_COUNTERS: usize = 4;
        let (aliases, writes) = (self.aliases, self.writes.of_loop(ordinal));
        let mut head = entry.clone();
        head.forget_changed_by(aliases, &writes);

        // An induction variable moves one way as long as it does not wrap, which the condition may
        // rule out.
        for (var, step) in body.iter().filter_map(|stmt| stmt.kind.as_advance()).take(MAX_COUNTERS)
        {
            if writes.assignments(var) == 1
                && aliases.type_of(var) == Type::INT
                && condition.mentions(var)
            {
                let mut hoped = head.clone();
                hoped.keep_trailing_bound(&entry, &writes, var, step);
                let (mut test, mut tested) = (condition.clone(), hoped.clone());
                self.evaluator.simplify_condition(&mut test, &mut tested);
                let inside =
                    tested.assuming(self.aliases, &test, true).value(aliases, Place::Var(var));
                if inside.low + i64::from(step) >= MIN && inside.high + i64::from(step) <= MAX {
                    head = hoped;
                }
            }
        }
        head
    }
}
