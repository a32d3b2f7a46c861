//! Sorts that fail cleanly, when they are cancelled or out of memory.

use std::cmp::Ordering;
use std::ops::Range;

use super::Context;
use crate::infra::error::Result;
use crate::infra::memory;

const SMALL: usize = 1 << 16;
const SAMPLES: usize = 63;

impl Context<'_> {
    /// The standard sort takes over once the pieces are small.
    pub fn sort<T: Copy>(
        self,
        items: &mut [T],
        compare: &impl Fn(&T, &T) -> Ordering,
    ) -> Result<()> {
        if items.len() <= SMALL {
            items.sort_unstable_by(compare);
            return Ok(());
        }
        // Places that follow no stride, so that no regular input makes the pivot a poor one.
        let place = |sample: usize| {
            ((sample as u64 + 1).pow(3).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 16)
                % items.len() as u64
        };
        let mut samples: [T; SAMPLES] = std::array::from_fn(|sample| items[place(sample) as usize]);
        let pivot = *samples.select_nth_unstable_by(SAMPLES / 2, compare).1;
        let (low, rest) = self.partition(items, |item| compare(item, &pivot).is_lt())?;
        let high = if low.is_empty() {
            self.partition(rest, |item| compare(item, &pivot).is_eq())?.1
        } else {
            rest
        };
        self.part(0.0, 0.5).sort(low, compare)?;
        self.part(0.5, 1.0).checkpoint()?;
        self.part(0.5, 1.0).sort(high, compare)
    }

    /// A stable counting sort into `sorted`, of fewer than 2³² items.
    pub fn sort_by_key<T: Copy>(
        self,
        items: impl Iterator<Item = T> + Clone,
        keys: usize,
        key: impl Fn(T) -> usize,
        sorted: &mut [T],
    ) -> Result<Ends> {
        let mut next = memory::filled(keys, 0u32)?;
        for (at, item) in items.clone().enumerate() {
            self.tick(at)?;
            next[key(item)] += 1;
        }
        next.iter_mut().fold(0, |start, slot| start + std::mem::replace(slot, start));
        for (at, item) in items.enumerate() {
            self.tick(at)?;
            let slot = &mut next[key(item)];
            sorted[*slot as usize] = item;
            *slot += 1;
        }
        Ok(Ends(next))
    }

    fn partition<T>(
        self,
        items: &mut [T],
        goes_first: impl Fn(&T) -> bool,
    ) -> Result<(&mut [T], &mut [T])> {
        let mut count = 0;
        for at in 0..items.len() {
            self.tick(at)?;
            items.swap(count, at);
            count += usize::from(goes_first(&items[count]));
        }
        Ok(items.split_at_mut(count))
    }
}

/// Where the items of each key end.
pub(crate) struct Ends(Vec<u32>);

impl Ends {
    pub fn range(&self, key: usize) -> Range<usize> {
        key.checked_sub(1).map_or(0, |before| self.0[before]) as usize..self.0[key] as usize
    }
}

#[cfg(test)]
mod tests {
    use crate::infra::runtime::Runtime;

    #[test]
    fn sorts_large_inputs_in_any_order() {
        let patterns: [fn(usize) -> usize; 4] =
            [|at| at, |at| !at, |at| at % 3, |at| at * 7919 % 100_003];
        for pattern in patterns {
            let mut items: Vec<usize> = (0..400_000).map(pattern).collect();
            let mut wanted = items.clone();
            wanted.sort_unstable();
            Runtime::new().run(|context| context.sort(&mut items, &usize::cmp)).unwrap();
            assert!(items == wanted);
        }
    }
}
