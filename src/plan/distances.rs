//! The distances between many results, on the disk and on the ball.

use super::Plan;
use crate::ball::results::{Batch3d, Compared3d, Moments3d};
use crate::disk::results::{Batch, Compared, Feature, Moments};
use crate::infra::distances::Collection;
use crate::infra::error::Result;

/// These go up to the plan's order. If the plan or the batch has [`OnError::Nan`](crate::OnError::Nan), the
/// distances of an object with no result, or whose feature is undefined, are NaN.
impl Plan {
    /// Writes [`Moments::distance`] for every pair: a symmetric matrix.
    pub fn distance_matrix(
        &self,
        moments: &[&Moments],
        feature: Feature,
        out: &mut [f64],
    ) -> Result<()> {
        self.compare(None, Compared::Listed(moments), feature, out)
    }

    /// The same for the objects of a batch.
    pub fn batch_distance_matrix(
        &self,
        batch: &Batch,
        feature: Feature,
        out: &mut [f64],
    ) -> Result<()> {
        self.compare(None, Compared::Batch(batch), feature, out)
    }

    /// Writes a row for each query, with its [`Moments::distance`] to each of `moments`.
    pub fn distances(
        &self,
        queries: &[&Moments],
        moments: &[&Moments],
        feature: Feature,
        out: &mut [f64],
    ) -> Result<()> {
        self.compare(Some(queries), Compared::Listed(moments), feature, out)
    }

    /// The same, to the objects of a batch.
    pub fn batch_distances(
        &self,
        queries: &[&Moments],
        batch: &Batch,
        feature: Feature,
        out: &mut [f64],
    ) -> Result<()> {
        self.compare(Some(queries), Compared::Batch(batch), feature, out)
    }

    /// [`distance_matrix`](Self::distance_matrix) in 3D.
    pub fn distance_matrix_3d(
        &self,
        moments: &[&Moments3d],
        feature: Feature,
        out: &mut [f64],
    ) -> Result<()> {
        self.compare_3d(None, Compared3d::Listed(moments), feature, out)
    }

    /// [`batch_distance_matrix`](Self::batch_distance_matrix) in 3D.
    pub fn batch_distance_matrix_3d(
        &self,
        batch: &Batch3d,
        feature: Feature,
        out: &mut [f64],
    ) -> Result<()> {
        self.compare_3d(None, Compared3d::Batch(batch), feature, out)
    }

    /// [`distances`](Self::distances) in 3D.
    pub fn distances_3d(
        &self,
        queries: &[&Moments3d],
        moments: &[&Moments3d],
        feature: Feature,
        out: &mut [f64],
    ) -> Result<()> {
        self.compare_3d(Some(queries), Compared3d::Listed(moments), feature, out)
    }

    /// [`batch_distances`](Self::batch_distances) in 3D.
    pub fn batch_distances_3d(
        &self,
        queries: &[&Moments3d],
        batch: &Batch3d,
        feature: Feature,
        out: &mut [f64],
    ) -> Result<()> {
        self.compare_3d(Some(queries), Compared3d::Batch(batch), feature, out)
    }

    fn compare(
        &self,
        queries: Option<&[&Moments]>,
        all: Compared,
        feature: Feature,
        out: &mut [f64],
    ) -> Result<()> {
        let queries = queries.map(Compared::Listed);
        queries.map_or(Ok(()), |queries| all.check_matches(queries))?;
        let features = |some| Compared::features(some, feature, self.order(), self.on_error);
        self.write_distances(queries.map(features).transpose()?, features(all)?, out)
    }

    fn compare_3d(
        &self,
        queries: Option<&[&Moments3d]>,
        all: Compared3d,
        feature: Feature,
        out: &mut [f64],
    ) -> Result<()> {
        let features = |some| Compared3d::features(some, feature, self.order(), self.on_error);
        self.write_distances(
            queries.map(Compared3d::Listed).map(features).transpose()?,
            features(all)?,
            out,
        )
    }

    fn write_distances<'a>(
        &self,
        queries: Option<Collection<'a>>,
        all: Collection<'a>,
        out: &mut [f64],
    ) -> Result<()> {
        let queries = queries.map(|queries| queries.into_queries_of(&all));
        self.runtime.run(|context| match &queries {
            Some(queries) => all.distances_from(context, queries, out),
            None => all.distance_matrix(context, out),
        })
    }
}
