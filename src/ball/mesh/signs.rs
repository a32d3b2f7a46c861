//! Finds a sign for each unknown, so that some sums of them come out right.
//!
//! It follows what is forced, and where nothing is, tries one sign and then the other. That is no full
//! search, but it never returns a wrong answer.

use std::ops::Range;

use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Context, Ends};

#[derive(Clone, Copy, Default)]
struct Term {
    sum: u32,
    unknown: u32,
    factor: i32,
}

struct Sum {
    terms: Range<usize>,
    /// What its terms without a sign must still add up to, and the most that they can.
    rest: i32,
    room: i32,
    /// The caller's name for it.
    face: usize,
}

pub(super) struct Equations {
    terms: Vec<Term>,
    sums: Vec<Sum>,
    /// 0 while it is not known.
    pub signs: Vec<i8>,
}

impl Equations {
    pub fn new(unknowns: usize) -> Result<Self> {
        Ok(Self { terms: Vec::new(), sums: Vec::new(), signs: memory::filled(unknowns, 0)? })
    }

    /// Asks that some unknowns, each times a factor, add up to `total`.
    pub fn add(&mut self, terms: &mut [(u32, i8)], total: i32, face: usize) -> Result<()> {
        terms.sort_unstable();
        let (start, sum, mut room) = (self.terms.len(), self.sums.len() as u32, 0);
        for same in terms.chunk_by(|a, b| a.0 == b.0) {
            let factor: i32 = same.iter().map(|&(_, factor)| i32::from(factor)).sum();
            room += factor.abs();
            if factor != 0 {
                memory::push(&mut self.terms, Term { sum, unknown: same[0].0, factor })?;
            }
        }
        memory::push(
            &mut self.sums,
            Sum { terms: start..self.terms.len(), rest: total, room, face },
        )
    }

    /// Fills in the signs that are 0. Returns the face of a sum that it could not meet.
    pub fn solve(&mut self, context: Context) -> Result<Option<usize>> {
        let count = self.signs.len();
        let (mut by_unknown, _lease) = context.filled(self.terms.len(), Term::default())?;
        let ends = context.sort_by_key(
            self.terms.iter().copied(),
            count,
            |term| term.unknown as usize,
            &mut by_unknown,
        )?;
        let given = std::mem::replace(&mut self.signs, memory::filled(count, 0)?);
        let mut search =
            Search { context, all: self, by_unknown, ends, trail: memory::with_capacity(count)? };
        for (unknown, &sign) in given.iter().enumerate().filter(|(_, sign)| **sign != 0) {
            search.set(unknown, sign);
        }
        for sum in 0..search.all.sums.len() {
            if !search.force(sum) {
                return Ok(Some(search.all.sums[sum].face));
            }
        }
        let mut failure = search.follow(0)?;
        for unknown in 0..count {
            let start = search.trail.len();
            if failure.is_none() && search.all.signs[unknown] == 0 {
                search.set(unknown, 1);
                if search.follow(start)?.is_some() {
                    search.undo(start);
                    search.set(unknown, -1);
                    failure = search.follow(start)?;
                }
            }
        }
        Ok(failure)
    }
}

struct Search<'a, 'call> {
    context: Context<'call>,
    all: &'a mut Equations,
    by_unknown: Vec<Term>,
    ends: Ends,
    /// The unknowns that have a sign, as they got it.
    trail: Vec<usize>,
}

impl Search<'_, '_> {
    /// Counts an unknown's terms in their sums, or with −1 takes them back.
    fn count(&mut self, unknown: usize, way: i32) {
        let sign = i32::from(self.all.signs[unknown]);
        for term in &self.by_unknown[self.ends.range(unknown)] {
            let sum = &mut self.all.sums[term.sum as usize];
            (sum.rest, sum.room) =
                (sum.rest - way * sign * term.factor, sum.room - way * term.factor.abs());
        }
    }

    fn set(&mut self, unknown: usize, sign: i8) {
        self.all.signs[unknown] = sign;
        self.count(unknown, 1);
        self.trail.push(unknown);
    }

    fn undo(&mut self, start: usize) {
        while self.trail.len() > start {
            let unknown = self.trail.pop().expect("the trail is longer");
            self.count(unknown, -1);
            self.all.signs[unknown] = 0;
        }
    }

    /// Sets the signs that a sum leaves no choice in. False if it can no longer be met.
    fn force(&mut self, sum: usize) -> bool {
        let Sum { rest, room, ref terms, .. } = self.all.sums[sum];
        if rest.abs() == room && room > 0 {
            for at in terms.clone() {
                let Term { unknown, factor, .. } = self.all.terms[at];
                if self.all.signs[unknown as usize] == 0 {
                    self.set(unknown as usize, (rest.signum() * factor.signum()) as i8);
                }
            }
        }
        rest.abs() <= room
    }

    /// Draws all that follows from the trail, from a place on.
    fn follow(&mut self, mut next: usize) -> Result<Option<usize>> {
        while let Some(&unknown) = self.trail.get(next) {
            self.context.tick(next)?;
            for at in self.ends.range(unknown) {
                let sum = self.by_unknown[at].sum as usize;
                if !self.force(sum) {
                    return Ok(Some(self.all.sums[sum].face));
                }
            }
            next += 1;
        }
        Ok(None)
    }
}
