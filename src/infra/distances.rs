//! Euclidean distances between rows of features.

use super::error::{OnError, Result, check_length, ensure};
use super::runtime::simd::MAX_LANES;
use super::runtime::{Context, Lease};
use super::samples::Rect;
use super::scaling::norm;
use super::{costs, memory};

pub(crate) fn distance(a: &[f64], b: &[f64]) -> Result<f64> {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) =
        (a.as_chunks::<MAX_LANES>(), b.as_chunks::<MAX_LANES>());
    let mut sums = [0.0; MAX_LANES];
    let mut add = |a: &[f64], b: &[f64]| {
        sums.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum += (a - b).powi(2))
    };
    a_chunks.iter().zip(b_chunks).for_each(|(a, b)| add(a, b));
    add(a_rest, b_rest);
    let square: f64 = sums.iter().sum();
    let distance = if (1e-280..1e280).contains(&square) {
        square.sqrt()
    } else {
        norm(a.iter().zip(b).map(|(a, b)| a - b))
    };
    ensure!(distance.is_finite(), Overflow, "the distance overflows a double");
    Ok(distance)
}

/// Adds one object's features to a list that has room for them.
type Append<'a> = dyn Fn(usize, &mut Vec<f64>) -> Result<()> + Sync + 'a;

/// Objects that each have `length` features.
pub(crate) struct Collection<'a> {
    pub count: usize,
    pub length: usize,
    pub on_error: OnError,
    pub append: Box<Append<'a>>,
    pub name: Box<dyn Fn(usize) -> String + Sync + 'a>,
}

impl Collection<'_> {
    /// The same objects, as queries of others.
    pub fn into_queries_of(self, others: &Self) -> Self {
        let name = Box::new(|at| format!("query {at} (from 0)"));
        Self { on_error: others.on_error, name, ..self }
    }

    /// Sets `features` to one object's, and says whether it has any.
    fn read(&self, at: usize, features: &mut Vec<f64>) -> Result<bool> {
        features.clear();
        let Err(error) = (self.append)(at, features) else { return Ok(true) };
        let tolerated = self.on_error.tolerate(error);
        tolerated
            .map(|_| false)
            .map_err(|error| error.with_subject(format_args!("{}", (self.name)(at))))
    }

    /// A row for each object, which is NaN if it has no features.
    fn table<'a>(&self, context: Context<'a>) -> Result<(Vec<f64>, Lease<'a>)> {
        let (mut table, lease) =
            context.filled(self.count.saturating_mul(self.length), f64::NAN)?;
        let context = context.costing(costs::features(table.len()));
        context.for_each(table.chunks_exact_mut(self.length).enumerate(), |_, (at, row)| {
            let mut features = memory::with_capacity(self.length)?;
            if self.read(at, &mut features)? {
                row.copy_from_slice(&features);
            }
            Ok(())
        })?;
        Ok((table, lease))
    }

    /// Writes a row of distances for each query. Only the queries' features are all held at once.
    pub fn distances_from(&self, context: Context, queries: &Self, out: &mut [f64]) -> Result<()> {
        check_length("out", out.len(), queries.count.saturating_mul(self.count))?;
        if out.is_empty() {
            return Ok(());
        }
        let (table, _lease) = queries.table(context.silent())?;
        // Held back, so that a failure leaves `out` as it was.
        let (mut columns, _lease) = context.filled(out.len(), f64::NAN)?;
        let cost = costs::features(self.length) + costs::reading(table.len());
        let per_task = ((costs::TASK / cost) as usize).max(1);
        let tasks = columns.chunks_mut(per_task * queries.count).enumerate();
        context.costing(cost * self.count as f64).for_each(tasks, |context, (task, columns)| {
            let mut features = memory::with_capacity(self.length)?;
            for (at, column) in (task * per_task..).zip(columns.chunks_exact_mut(queries.count)) {
                if self.read(at, &mut features)? {
                    for (turn, (slot, query)) in
                        column.iter_mut().zip(table.chunks_exact(self.length)).enumerate()
                    {
                        *slot =
                            if query[0].is_nan() { f64::NAN } else { distance(query, &features)? };
                        self.pause(context, turn)?;
                    }
                }
            }
            Ok(())
        })?;
        for (query, at) in in_blocks(queries.count, self.count) {
            out[query * self.count + at] = columns[at * queries.count + query];
        }
        Ok(())
    }

    pub fn distance_matrix(&self, context: Context, out: &mut [f64]) -> Result<()> {
        let &Self { count, length, .. } = self;
        check_length("out", out.len(), count.saturating_mul(count))?;
        if count == 0 {
            return Ok(());
        }
        let (table, _lease) = self.table(context.part(0.0, 0.2))?;
        let row = |at: usize| Some(&table[at * length..][..length]).filter(|row| !row[0].is_nan());
        // Held back, as above.
        let (mut upper, _lease) = context.filled(out.len(), f64::NAN)?;
        let cost = out.len() as f64 * costs::reading(length);
        context.part(0.2, 1.0).costing(cost).for_each(
            upper.chunks_exact_mut(count).enumerate(),
            |context, (i, distances)| {
                let Some(own) = row(i) else { return Ok(()) };
                distances[i] = 0.0;
                (i + 1..count).try_for_each(|j| {
                    distances[j] = row(j).map_or(Ok(f64::NAN), |other| distance(own, other))?;
                    self.pause(context, j)
                })
            },
        )?;
        in_blocks(count, count)
            .for_each(|(i, j)| out[i * count + j] = upper[i.min(j) * count + i.max(j)]);
        Ok(())
    }

    /// The checkpoint after one distance.
    #[inline]
    fn pause(&self, context: Context, turn: usize) -> Result<()> {
        if self.length > 4096 { context.checkpoint() } else { context.tick(turn) }
    }
}

/// Each row and column, in an order that suits reading a matrix down its columns.
fn in_blocks(rows: usize, columns: usize) -> impl Iterator<Item = (usize, usize)> {
    let each = |block: Rect| block.rows().flat_map(move |i| block.columns().map(move |j| (i, j)));
    Rect::sized(columns, rows).blocks(64, 64).flat_map(each)
}
