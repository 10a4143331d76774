//! The kinds of column that the table of people can have, and the macro that declares them.
//!
//! Every column is stored as 32-bit words, so that sorting, growing and copying treat all alike. A
//! person starts with zeros in each. A column that a run does not need is empty.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, cast_slice, cast_slice_mut, pod_read_unaligned};

/// The same number of words for each slot.
pub trait WordColumn: Send {
    fn words(&mut self) -> &mut [u32];

    fn width(&self) -> usize {
        1
    }

    fn of_slot(&mut self, slot: usize) -> &mut [u32] {
        let width = self.width();
        &mut self.words()[slot * width..][..width]
    }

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
    /// What the column is stored as.
    type Item;

    /// Has `slots` zeros in each of `width` words. Only some kinds can be wider than one word.
    fn zeros(slots: usize, width: usize) -> Self;

    /// Visits the column, unless it is empty.
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut dyn WordColumn));

    /// All slots, to be written.
    fn stretch(&mut self) -> Stretch<'_, Self::Item>;

    fn bytes(&self) -> usize;
}

/// Some slots of one column. It is empty if the column is.
pub struct Stretch<'a, T> {
    items: &'a mut [T],
    /// How many items each slot has.
    width: usize,
}

impl<'a, T> Stretch<'a, T> {
    #[inline]
    pub fn split_off_first(&mut self, slots: usize) -> Self {
        let items = std::mem::take(&mut self.items);
        let first;
        (first, self.items) = items.split_at_mut((slots * self.width).min(items.len()));
        Self { items: first, width: self.width }
    }
}

impl<T> Deref for Stretch<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.items
    }
}

impl<T> DerefMut for Stretch<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        self.items
    }
}

impl<T: Pod + Send> Column for Vec<T> {
    type Item = T;

    fn zeros(slots: usize, width: usize) -> Self {
        vec![T::zeroed(); slots * width]
    }

    #[inline]
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut dyn WordColumn)) {
        if !self.is_empty() {
            visit(self);
        }
    }

    #[inline]
    fn stretch(&mut self) -> Stretch<'_, T> {
        Stretch { items: self, width: 1 }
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
    type Item = u32;

    #[inline]
    fn stretch(&mut self) -> Stretch<'_, u32> {
        self.0.stretch()
    }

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
pub struct Wide {
    words: Vec<u32>,
    width: usize,
}

/// The width of a [`Wide`] column that holds a `T`.
pub const fn words_of<T: Pod>() -> usize {
    size_of::<T>() / size_of::<u32>()
}

impl Wide {
    #[inline]
    pub fn insert(&mut self, slot: usize, member: usize) {
        self.of_slot(slot)[member / 32] |= 1 << (member % 32);
    }

    pub fn remove(&mut self, slot: usize, member: usize) {
        self.of_slot(slot)[member / 32] &= !(1 << (member % 32));
    }

    #[inline]
    pub fn contains(&self, slot: usize, member: usize) -> bool {
        self.words[slot * self.width + member / 32] & 1 << (member % 32) != 0
    }

    /// Whether a slot's set has no member.
    #[inline]
    pub fn has_none(&self, slot: usize) -> bool {
        self.words[slot * self.width..][..self.width].iter().all(|&word| word == 0)
    }

    /// Zeros in a run that does without the column.
    #[inline]
    pub fn get<T: Pod>(&self, slot: usize) -> T {
        if self.width == 0 {
            return T::zeroed();
        }
        pod_read_unaligned(cast_slice(&self.words[slot * self.width..][..words_of::<T>()]))
    }

    #[inline]
    pub fn set<T: Pod>(&mut self, slot: usize, value: T) {
        if self.width > 0 {
            self.of_slot(slot)[..words_of::<T>()].copy_from_slice(cast_slice(&[value]));
        }
    }

    pub fn clear(&mut self, slot: usize) {
        self.of_slot(slot).fill(0);
    }
}

impl WordColumn for Wide {
    #[inline]
    fn words(&mut self) -> &mut [u32] {
        &mut self.words
    }

    #[inline]
    fn width(&self) -> usize {
        self.width
    }

    fn insert_slots(&mut self, at: usize, count: usize) {
        self.words.insert_slots(at * self.width, count * self.width);
    }
}

impl Column for Wide {
    type Item = u32;

    fn zeros(slots: usize, width: usize) -> Self {
        Self { words: vec![0; slots * width], width }
    }

    #[inline]
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut dyn WordColumn)) {
        if self.width > 0 {
            visit(self);
        }
    }

    #[inline]
    fn stretch(&mut self) -> Stretch<'_, u32> {
        Stretch { items: &mut self.words, width: self.width }
    }

    fn bytes(&self) -> usize {
        self.words.bytes()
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
        $(#[$part_doc:meta])*
        pub struct $part:ident;
        fn($($argument:ident: $argument_type:ty),*);
        $($(#[$doc:meta])* $visibility:vis $name:ident: $type:ty $(= $width:expr)?,)*
    ) => {
        $(#[$table_doc])*
        #[derive(Debug, Clone)]
        pub struct $table {
            pub(super) slots: Slots,
            $($(#[$doc])* $visibility $name: $type,)*
        }

        $(#[$part_doc])*
        pub struct $part<'a> {
            /// The slot in the table that is the part's first.
            pub first: usize,
            $($visibility $name: Stretch<'a, <$type as Column>::Item>,)*
        }

        impl $part<'_> {
            #[inline]
            pub(super) fn split_off_first(&mut self, slots: usize) -> Self {
                self.first += slots;
                Self { first: self.first - slots, $($name: self.$name.split_off_first(slots),)* }
            }
        }

        impl $table {
            #[inline]
            pub(super) fn whole(&mut self) -> $part<'_> {
                $part { first: 0, $($name: self.$name.stretch(),)* }
            }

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
