//! Arrays, shared by reference, and the account of the memory they take.
//!
//! A row has a lower rank than its array, so there are no cycles and counting references frees
//! everything.

use std::cell::{Cell, RefCell};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::ir::{Failure, Width};

/// The most memory in live arrays. Without a limit of its own the process would be killed by the
/// system, with no message.
const MAX_HEAP_BYTES: u64 = 2 << 30;
/// What an array takes beside its elements, with the allocator's share.
const HEADER_BYTES: u64 = 96;
/// From this size on, the system is asked first whether there is room.
const LARGE_BYTES: u64 = 1 << 20;

/// A reference to an array. The default is the empty array of any type.
///
/// Each access gives `None` for an index out of range.
#[derive(Clone, Default)]
pub struct Array(Option<Rc<Storage>>);

struct Storage {
    elements: Elements,
    bytes: u64,
    /// What it adds to the count of cells.
    cells: u64,
    heap: Heap,
}

enum Elements {
    U8(Vec<Cell<u8>>),
    U16(Vec<Cell<u16>>),
    I32(Vec<Cell<i32>>),
    Rows(Vec<RefCell<Array>>),
}

impl Array {
    pub fn length(&self) -> i32 {
        let length = self.elements().map_or(0, |elements| match elements {
            Elements::U8(cells) => cells.len(),
            Elements::U16(cells) => cells.len(),
            Elements::I32(cells) => cells.len(),
            Elements::Rows(rows) => rows.len(),
        });
        length as i32
    }

    pub fn cell(&self, index: i32) -> Option<i32> {
        Some(match self.elements()? {
            Elements::U8(cells) => at(cells, index)?.get().into(),
            Elements::U16(cells) => at(cells, index)?.get().into(),
            Elements::I32(cells) => at(cells, index)?.get(),
            Elements::Rows(_) => unreachable!("an array of rows has no cells"),
        })
    }

    pub fn set_cell(&self, index: i32, value: i32) -> Option<()> {
        match self.elements()? {
            Elements::U8(cells) => at(cells, index)?.set(value as u8),
            Elements::U16(cells) => at(cells, index)?.set(value as u16),
            Elements::I32(cells) => at(cells, index)?.set(value),
            Elements::Rows(_) => unreachable!("an array of rows has no cells"),
        }
        Some(())
    }

    pub fn row(&self, index: i32) -> Option<Self> {
        self.row_place(index).map(|place| place.borrow().clone())
    }

    pub fn set_row(&self, index: i32, row: Self) -> Option<()> {
        self.row_place(index).map(|place| *place.borrow_mut() = row)
    }

    fn row_place(&self, index: i32) -> Option<&RefCell<Self>> {
        match self.elements()? {
            Elements::Rows(rows) => at(rows, index),
            _ => unreachable!("an array of cells has no rows"),
        }
    }

    fn elements(&self) -> Option<&Elements> {
        self.0.as_ref().map(|storage| &storage.elements)
    }
}

/// Both which array it is and what it holds.
impl Hash for Array {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.as_ref().map(Rc::as_ptr).hash(hasher);
        match self.elements() {
            Some(Elements::Rows(rows)) => rows.iter().for_each(|row| row.borrow().hash(hasher)),
            _ => (0..self.length()).for_each(|index| self.cell(index).hash(hasher)),
        }
    }
}

fn at<T>(elements: &[T], index: i32) -> Option<&T> {
    elements.get(usize::try_from(index).ok()?)
}

impl Drop for Storage {
    fn drop(&mut self) {
        self.heap.0.bytes.update(|used| used - self.bytes);
        self.heap.0.cells.update(|used| used - self.cells);
    }
}

/// Makes arrays, and knows how much memory the live ones take.
#[derive(Clone, Default)]
pub struct Heap(Rc<Account>);

#[derive(Default)]
struct Account {
    bytes: Cell<u64>,
    /// The cells and rows of the arrays that the source has asked for, now and at most.
    cells: Cell<u64>,
    peak_cells: Cell<u64>,
}

/// Who has asked for an array.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Source,
    /// A pass, which bounds the size of such arrays itself.
    Compiler,
}

impl Heap {
    /// The most cells and rows that the source's arrays have had at one time.
    pub fn peak_cells(&self) -> u64 {
        self.0.peak_cells.get()
    }

    /// An array of zeros with one size for each dimension, and its number of rows and cells.
    /// No size may be negative.
    pub fn allocate(
        &self,
        width: Width,
        sizes: &[i32],
        owner: Owner,
    ) -> Result<(Array, u64), Failure> {
        let (mut arrays, mut elements, mut bytes) = (1_u64, 0, 0_u64);
        for dimension in 0..sizes.len() {
            let each = own_bytes(width, &sizes[dimension..]);
            bytes = bytes.saturating_add(arrays.saturating_mul(each));
            if bytes > MAX_HEAP_BYTES - self.0.bytes.get() {
                return Err(Failure::OutOfMemory);
            }
            arrays *= sizes[dimension] as u64;
            elements += arrays;
        }
        // Making an `Rc` cannot fail gently, and many rows make many.
        if bytes >= LARGE_BYTES {
            std::hint::black_box(reserve::<u8>(bytes as usize)?);
        }
        Ok((self.build(width, sizes, owner)?, elements))
    }

    fn build(&self, width: Width, sizes: &[i32], owner: Owner) -> Result<Array, Failure> {
        let (length, row_sizes) = (sizes[0] as usize, &sizes[1..]);
        let elements = match width {
            _ if length == 0 => return Ok(Array::default()),
            _ if !row_sizes.is_empty() => {
                let mut rows = reserve(length)?;
                for _ in 0..length {
                    rows.push(RefCell::new(self.build(width, row_sizes, owner)?));
                }
                Elements::Rows(rows)
            }
            Width::U8 => Elements::U8(zeros(length)?),
            Width::U16 => Elements::U16(zeros(length)?),
            Width::I32 => Elements::I32(zeros(length)?),
        };
        let bytes = own_bytes(width, sizes);
        let cells = if owner == Owner::Source { length as u64 } else { 0 };
        self.0.bytes.update(|used| used + bytes);
        self.0.cells.update(|used| used + cells);
        self.0.peak_cells.update(|peak| peak.max(self.0.cells.get()));
        Ok(Array(Some(Rc::new(Storage { elements, bytes, cells, heap: self.clone() }))))
    }
}

/// What an array of these sizes takes, not counting what its rows hold.
fn own_bytes(width: Width, sizes: &[i32]) -> u64 {
    let element_bytes = match width {
        _ if sizes[0] == 0 => return 0,
        _ if sizes.len() > 1 => size_of::<RefCell<Array>>() as u64,
        Width::U8 => 1,
        Width::U16 => 2,
        Width::I32 => 4,
    };
    HEADER_BYTES + sizes[0] as u64 * element_bytes
}

fn reserve<T>(length: usize) -> Result<Vec<T>, Failure> {
    let mut elements = Vec::new();
    elements.try_reserve_exact(length).map_err(|_| Failure::OutOfMemory)?;
    Ok(elements)
}

fn zeros<T: Clone + Default>(length: usize) -> Result<Vec<T>, Failure> {
    let mut cells = reserve(length)?;
    cells.resize(length, T::default());
    Ok(cells)
}
