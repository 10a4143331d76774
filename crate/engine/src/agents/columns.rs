//! The kinds of column that the table of people can have, and the macro that declares them.
//!
//! Every column is stored as 32-bit words, so that sorting, growing and copying treat all alike. A
//! person starts with zeros in each. A column that a run does not need is empty.

use std::marker::PhantomData;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

/// One word for each slot.
pub trait WordColumn: Send {
    fn words(&mut self) -> &mut [u32];

    /// Puts in `count` slots of zeros before the slot `at`.
    fn insert_slots(&mut self, at: usize, count: usize);
}

impl<T: Pod + Send> WordColumn for Vec<T> {
    fn words(&mut self) -> &mut [u32] {
        cast_slice_mut(self)
    }

    fn insert_slots(&mut self, at: usize, count: usize) {
        self.splice(at..at, std::iter::repeat_n(T::zeroed(), count));
    }
}

/// What a column's declaration may have as its type.
pub trait Column {
    /// Has `slots` zeros in each of `width` words. Only some kinds can be wider than one word.
    fn zeros(slots: usize, width: usize) -> Self;

    /// Visits each of the column's words, unless the column is empty.
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut dyn WordColumn));

    fn bytes(&self) -> usize;
}

impl<T: Pod + Send> Column for Vec<T> {
    fn zeros(slots: usize, width: usize) -> Self {
        vec![T::zeroed(); slots * width]
    }

    #[inline]
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut dyn WordColumn)) {
        if !self.is_empty() {
            visit(self);
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(self.as_slice())
    }
}

/// A value that is stored as one word.
pub trait Word: Copy {
    fn to_word(self) -> u32;
    fn from_word(word: u32) -> Self;
}

/// A column of typed values, such as goals.
#[derive(Debug, Clone)]
pub struct Typed<T>(Vec<u32>, PhantomData<T>);

impl<T: Word> Typed<T> {
    #[inline]
    pub fn get(&self, slot: usize) -> T {
        T::from_word(self.0[slot])
    }

    #[inline]
    pub fn set(&mut self, slot: usize, value: T) {
        self.0[slot] = value.to_word();
    }

    /// Whether the run does without this column.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T> Column for Typed<T> {
    fn zeros(slots: usize, width: usize) -> Self {
        Self(Vec::zeros(slots, width), PhantomData)
    }

    #[inline]
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut dyn WordColumn)) {
        self.0.visit(visit);
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

/// A column of several words, read as a set of small numbers or as one plain struct.
#[derive(Debug, Clone)]
pub struct Wide(Vec<Vec<u32>>);

/// The width of a [`Wide`] column that holds a `T`.
pub const fn words_of<T: Pod>() -> usize {
    size_of::<T>() / size_of::<u32>()
}

impl Wide {
    #[inline]
    pub fn insert(&mut self, slot: usize, member: usize) {
        self.0[member / 32][slot] |= 1 << (member % 32);
    }

    pub fn remove(&mut self, slot: usize, member: usize) {
        self.0[member / 32][slot] &= !(1 << (member % 32));
    }

    #[inline]
    pub fn contains(&self, slot: usize, member: usize) -> bool {
        self.0[member / 32][slot] & 1 << (member % 32) != 0
    }

    #[inline]
    pub fn get<T: Pod>(&self, slot: usize) -> T {
        let mut value = [T::zeroed()];
        for (word, column) in cast_slice_mut::<T, u32>(&mut value).iter_mut().zip(&self.0) {
            *word = column[slot];
        }
        value[0]
    }

    #[inline]
    pub fn set<T: Pod>(&mut self, slot: usize, value: T) {
        for (&word, column) in cast_slice(&[value]).iter().zip(&mut self.0) {
            column[slot] = word;
        }
    }

    pub fn clear(&mut self, slot: usize) {
        self.0.iter_mut().for_each(|column| column[slot] = 0);
    }
}

impl Column for Wide {
    fn zeros(slots: usize, width: usize) -> Self {
        Self(vec![vec![0; slots]; width])
    }

    #[inline]
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut dyn WordColumn)) {
        self.0.iter_mut().for_each(|column| visit(column));
    }

    fn bytes(&self) -> usize {
        self.0.iter().map(Column::bytes).sum()
    }
}

/// Declares a table and all that goes through its columns.
///
/// Each column is `name: Type`, with `= width` where a run may need more words than one, or none. A
/// width may be a condition, and may use the arguments that are named after `fn`.
macro_rules! table {
    (
        $(#[$table_doc:meta])*
        pub struct $table:ident;
        fn($($argument:ident: $argument_type:ty),*);
        $($(#[$doc:meta])* $visibility:vis $name:ident: $type:ty $(= $width:expr)?,)*
    ) => {
        $(#[$table_doc])*
        #[derive(Debug, Clone)]
        pub struct $table {
            pub(super) slots: Slots,
            $($(#[$doc])* $visibility $name: $type,)*
        }

        impl $table {
            fn zeros(slots: Slots, $($argument: $argument_type),*) -> Self {
                Self {
                    $($name: Column::zeros(slots.count(), 1 $(* usize::from($width))?),)*
                    slots,
                }
            }

            #[inline]
            pub(super) fn for_each_column<'a>(
                &'a mut self,
                mut visit: impl FnMut(&'a mut dyn WordColumn),
            ) {
                $(self.$name.visit(&mut visit);)*
            }

            /// The memory that a copy takes.
            pub fn bytes(&self) -> usize {
                0 $(+ self.$name.bytes())*
            }
        }
    };
}
pub(super) use table;
