//! The table of passes, in the order in which they run.

use super::Levels::{Required, Speed, SpeedAndSize};
use super::Run::{CleanUp, EachFunction, WholeProgram};
use super::{NamedPart, Pass};
use crate::ir::Stage::{Optimising, Shaped};
use crate::methods::{lenient, long_text, outline, sharing, unreachable, wide_calls};
use crate::opt::cells::{
    offset_folding, scan_skipping, speculation, store_merging, stride_unrolling,
};
use crate::opt::loops::{
    acceleration, array_reuse, closed_forms, division, inner, interchange, partitioning,
    scalar_replacement, unrolling,
};
use crate::opt::recursion::{self, tail_calls};
use crate::opt::values::{dead_code, output_merging, propagation};
use crate::opt::{Part, cell_width, inlining};

const OFFSET_FOLDING: Pass = Pass {
    name: "offset-folding",
    description: "Folds the moves of a pointer into its subscripts, so that a loop which comes back to where it started never moves the pointer.",
    why_here: "It shrinks a translation of Brainfuck most, and gives cells the names that all the later passes know them by.",
    levels: SpeedAndSize,
    parts: &[],
    stage: Optimising,
    run: EachFunction(offset_folding::run),
};

const PROPAGATION: Pass = Pass {
    name: "propagation",
    description: "Propagates constants and ranges, through cells too. Drops dead branches, turns a loop that runs at most once into an `if`, and marks the accesses that cannot fail.",
    why_here: "It leaves each expression in the one form that the passes over loops match.",
    levels: SpeedAndSize,
    parts: &[],
    stage: Optimising,
    run: EachFunction(propagation::run),
};

/// Those of the stage `Optimising` improve the program, and `--emit ir` prints their result.
/// Those of the stage `Shaped` then fit it to the JVM, so that each function can become one
/// method.
pub static PASSES: &[Pass] = &[
    Pass {
        name: "inlining",
        description: "Puts the bodies of small functions in place of their calls in loops and functions.",
        why_here: "All the later passes look at one function at a time, and stop at a call.",
        levels: Speed,
        parts: &[],
        stage: Optimising,
        run: WholeProgram(inlining::run),
    },
    Pass {
        name: "recursion",
        description: "Makes a recursive function take fewer and cheaper calls.",
        why_here: "It leaves copies and tests of constants for propagation to remove.",
        levels: Speed,
        parts: &[
            NamedPart {
                name: "accumulators",
                description: "Turns a call whose result is only added or multiplied into a loop.",
                part: Part::Accumulators,
            },
            NamedPart {
                name: "self-inlining",
                description: "Inlines a function that calls itself twice into itself, once.",
                part: Part::SelfInlining,
            },
            NamedPart {
                name: "base-cases",
                description: "Tests the base cases of such a function before each call.",
                part: Part::BaseCases,
            },
            NamedPart {
                name: "deep-calls",
                description: "Has the first very deep descent interpreted, where HotSpot would compile it too early.",
                part: Part::DeepCalls,
            },
        ],
        stage: Optimising,
        run: WholeProgram(recursion::run),
    },
    OFFSET_FOLDING,
    PROPAGATION,
    Pass {
        why_here: "Propagation has turned some loops into `if`s, whose moves can now be folded.",
        ..OFFSET_FOLDING
    },
    Pass {
        name: "unrolling",
        description: "Unrolls inner loops of a few iterations completely.",
        why_here: "It needs constant bounds, and makes the loop around each an innermost one for the passes that follow.",
        levels: Speed,
        parts: &[],
        stage: Optimising,
        run: EachFunction(unrolling::run),
    },
    Pass {
        why_here: "In the unrolled copies, the counter is a constant.",
        levels: Speed,
        run: CleanUp(propagation::run),
        ..PROPAGATION
    },
    Pass {
        name: "interchange",
        description: "Exchanges nested loops so that the inner one walks along rows.",
        why_here: "It needs a nest as the source has it, and decides which loop is the innermost.",
        levels: Speed,
        parts: &[],
        stage: Optimising,
        run: EachFunction(interchange::run),
    },
    Pass {
        name: "closed-forms",
        description: "Replaces loops that only count and add with the values that they leave.",
        why_here: "It needs the cells of a loop at fixed offsets, and removes most loops of Brainfuck before the dearer passes see them.",
        levels: SpeedAndSize,
        parts: &[],
        stage: Optimising,
        run: EachFunction(closed_forms::run),
    },
    Pass {
        name: "acceleration",
        description: "Lets a loop that compares, divides or chooses a case by counting do many iterations at once.",
        why_here: "It follows paths through a body, which needs the loops in it to be closed forms.",
        levels: Speed,
        parts: &[],
        stage: Optimising,
        run: EachFunction(acceleration::run),
    },
    Pass {
        name: "speculation",
        description: "Drops the badly predicted `if` around a closed form, where its cells are in range.",
        why_here: "Closed forms make those guards, and without them the runs of stores are longer.",
        levels: SpeedAndSize,
        parts: &[],
        stage: Optimising,
        run: EachFunction(speculation::run),
    },
    Pass {
        why_here: "Closed forms leave constants in cells, and new accesses to prove.",
        ..PROPAGATION
    },
    Pass {
        name: "store-merging",
        description: "Merges a run of assignments, so that each cell is read and written once.",
        why_here: "By now the runs are as long as they will get.",
        levels: SpeedAndSize,
        parts: &[],
        stage: Optimising,
        run: EachFunction(store_merging::run),
    },
    Pass {
        name: "scalar-replacement",
        description: "Keeps cells in variables through a loop that does not move along their array.",
        why_here: "It counts the accesses that merging has left.",
        levels: Speed,
        parts: &[],
        stage: Optimising,
        run: EachFunction(scalar_replacement::run),
    },
    Pass {
        why_here: "It proves the accesses that the last two passes have made, so that their checks can go.",
        ..PROPAGATION
    },
    Pass {
        name: "dead-code",
        description: "Removes assignments, stores and tests whose results are never used.",
        why_here: "Propagation has replaced the reads that kept them alive.",
        levels: SpeedAndSize,
        parts: &[],
        stage: Optimising,
        run: EachFunction(dead_code::run),
    },
    Pass {
        name: "output-merging",
        description: "Joins constant output into strings.",
        why_here: "The values are as constant as they will get, and little is left between the writes.",
        levels: SpeedAndSize,
        parts: &[],
        stage: Optimising,
        run: EachFunction(output_merging::run),
    },
    Pass {
        why_here: "No pass needs cells to keep their names across loops any more. So each loop now starts with its pointer on the cell that it tests, and equal loops look equal.",
        run: EachFunction(offset_folding::run_and_anchor),
        ..OFFSET_FOLDING
    },
    Pass {
        name: "scan-skipping",
        description: "Lets a scan for a zero jump back over the cells that a sweep has just tested.",
        why_here: "It assigns the pointer, which would stop offset folding.",
        levels: Speed,
        parts: &[],
        stage: Optimising,
        run: EachFunction(scan_skipping::run),
    },
    Pass {
        name: "cell-width",
        description: "Chooses how many bits each array's cells are kept in.",
        why_here: "Its masks would hide cells from the earlier passes, and the later ones call helpers for a width.",
        levels: Speed,
        parts: &[
            NamedPart {
                name: "narrowing",
                description: "Keeps a large array of small values as bytes.",
                part: Part::Narrowing,
            },
            NamedPart {
                name: "widening",
                description: "Keeps a tape of narrow cells as integers.",
                part: Part::Widening,
            },
        ],
        stage: Optimising,
        run: WholeProgram(cell_width::run),
    },
    Pass {
        name: "inner-loops",
        description: "Versions each innermost counted loop: one test of its ranges, and then a fast version that need not fear a bad index.",
        why_here: "It doubles each loop, and propagation would learn nothing from its tests.",
        levels: Speed,
        parts: &[
            NamedPart {
                name: "idioms",
                description: "Makes one call of a loop that only fills or copies.",
                part: Part::Idioms,
            },
            NamedPart {
                name: "if-conversion",
                description: "Turns an `if` that chooses a value into a minimum, a maximum or a choice.",
                part: Part::IfConversion,
            },
            NamedPart {
                name: "invariant-cells",
                description: "Keeps the cells whose subscripts do not change in variables.",
                part: Part::InvariantCells,
            },
            NamedPart {
                name: "index-set-splitting",
                description: "Cuts a loop in two where its stores pass over such a cell.",
                part: Part::IndexSetSplitting,
            },
            NamedPart {
                name: "masks",
                description: "Computes choices with bit masks, where HotSpot would keep a branch.",
                part: Part::Masks,
            },
            NamedPart {
                name: "row-hoisting",
                description: "Loads the rows that do not change before the loop.",
                part: Part::RowHoisting,
            },
        ],
        stage: Optimising,
        run: EachFunction(inner::run),
    },
    Pass {
        name: "partitioning",
        description: "Makes the conditional swap of a partition without a branch.",
        why_here: "It leaves three loops for one, and none of them would gain from a fast version.",
        levels: Speed,
        parts: &[],
        stage: Optimising,
        run: EachFunction(partitioning::run),
    },
    Pass {
        name: "array-reuse",
        description: "Clears the array of a loop's last iteration, where `new` would make an equal one.",
        why_here: "It hides from the other passes that the array is fresh.",
        levels: Speed,
        parts: &[],
        stage: Optimising,
        run: EachFunction(array_reuse::run),
    },
    Pass {
        name: "division",
        description: "Strength reduction: replaces `/` and `%` by a variable with cheaper operations.",
        why_here: "The divisors that are constants are known by now, and its calls would stop the other passes over loops.",
        levels: Speed,
        parts: &[
            NamedPart {
                name: "reciprocals",
                description: "Multiplies by the reciprocal of a divisor that a loop does not change.",
                part: Part::Reciprocals,
            },
            NamedPart {
                name: "modular-sums",
                description: "Takes the remainder of a small sum by subtracting.",
                part: Part::ModularSums,
            },
        ],
        stage: Optimising,
        run: EachFunction(division::run),
    },
    Pass {
        name: "stride-unrolling",
        description: "Unrolls short loops that move along an array until they find a zero.",
        why_here: "No other pass would recognise those loops afterwards.",
        levels: Speed,
        parts: &[NamedPart {
            name: "word-scans",
            description: "Scans bytes eight at a time.",
            part: Part::WordScans,
        }],
        stage: Optimising,
        run: EachFunction(stride_unrolling::run),
    },
    Pass {
        name: "unreachable",
        description: "Drops the functions that are never called.",
        why_here: "Inlining and propagation have removed calls, and no later pass should spend time or constants on dead functions.",
        levels: Required,
        parts: &[],
        stage: Shaped,
        run: WholeProgram(|program, _| unreachable::remove(program)),
    },
    Pass {
        name: "tail-calls",
        description: "Turns tail calls into jumps, so that they take no stack.",
        why_here: "It merges functions, whose parameters and sizes the later passes have to fit.",
        levels: Required,
        parts: &[],
        stage: Shaped,
        run: WholeProgram(tail_calls::run),
    },
    Pass {
        name: "wide-calls",
        description: "Passes arguments in static fields, where there are more than a method can take.",
        why_here: "A tail call that has become a jump needs no fields.",
        levels: Required,
        parts: &[],
        stage: Shaped,
        run: WholeProgram(|program, it| {
            wide_calls::pass_in_fields(program, it.options.max_expr_nodes())
        }),
    },
    Pass {
        name: "lenient",
        description: "Turns each lenient access into a call of a helper that tests its index.",
        why_here: "All the accesses that could be proven have been, and the passes that follow must see the real sizes.",
        levels: Required,
        parts: &[],
        stage: Shaped,
        run: WholeProgram(lenient::run),
    },
    Pass {
        name: "long-text",
        description: "Cuts strings that are too long for one constant.",
        why_here: "No more strings are joined, and the pieces count towards a method's size.",
        levels: Required,
        parts: &[],
        stage: Shaped,
        run: WholeProgram(|program, _| long_text::cut(program)),
    },
    Pass {
        name: "sharing",
        description: "Procedural abstraction: replaces statements that recur, constants aside, with calls of one helper. At -O2 it runs only where a very long loop repeats itself.",
        why_here: "The statements have their final form, and are not yet scattered over methods.",
        levels: SpeedAndSize,
        parts: &[],
        stage: Shaped,
        run: WholeProgram(sharing::run),
    },
    Pass {
        name: "outlining",
        description: "Moves the parts of a function that is too large into methods of their own.",
        why_here: "Nothing may grow after it.",
        levels: Required,
        parts: &[NamedPart {
            name: "loop-methods",
            description: "At -O2, moves loops into methods too, and the cold branches of very long ones, since HotSpot warms up fastest on small methods.",
            part: Part::LoopMethods,
        }],
        stage: Shaped,
        run: WholeProgram(outline::run),
    },
];
