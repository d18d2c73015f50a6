//! The values behind a run-time error.

use std::fmt;

/// `Display` gives what follows the words of the [`Failure`](crate::ir::Failure) in its message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Detail {
    /// There is nothing to add.
    None,
    /// An index was out of range.
    Index {
        /// The array's name.
        array: String,
        /// Those that lead to the row, and then the bad one.
        indices: Vec<i32>,
        /// The length of the row.
        length: i32,
    },
    /// The least size of a `new`, or the value of a `switch`.
    Value(i32),
    /// The start of the word that `read` met. It is empty at the end of the input.
    Word(String),
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Index { array, indices, length } => {
                write!(f, ": {array}")?;
                indices.iter().try_for_each(|index| write!(f, "[{index}]"))?;
                write!(f, ", but its length is {length}")
            }
            Self::Value(value) => write!(f, ": {value}"),
            Self::Word(word) if word.is_empty() => f.write_str(", but it has ended"),
            Self::Word(word) => write!(f, ", but found `{word}`"),
        }
    }
}
