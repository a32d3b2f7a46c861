//! Points that lie on vertical chords, with as many on each.

/// Where such points are in their lists: at the sum of their chord's place and their place along it.
#[derive(Clone, Copy)]
pub(crate) struct Lattice {
    pub chords: Places,
    pub along: Places,
}

impl Lattice {
    pub fn counts(self) -> [usize; 2] {
        [self.chords.count(), self.along.count()]
    }
}

/// A run of evenly spaced places, and perhaps another for its mirror image.
#[derive(Clone, Copy)]
pub(crate) struct Places {
    pub run: usize,
    pub stride: usize,
    /// Where the second run starts.
    pub image: Option<usize>,
}

impl Places {
    pub fn count(self) -> usize {
        if self.image.is_some() { 2 * self.run } else { self.run }
    }

    #[inline(always)]
    pub fn of(self, at: usize) -> usize {
        match self.image {
            Some(start) if at >= self.run => start + (at - self.run) * self.stride,
            _ => at * self.stride,
        }
    }
}
