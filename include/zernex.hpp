// zernex for C++17: handles that free themselves, exceptions and std::complex, over zernex.h.
// That header documents each call in full. A failure throws zernex::Error and changes nothing.
#ifndef ZERNEX_HPP
#define ZERNEX_HPP

#if __cplusplus < 201703L && (!defined(_MSVC_LANG) || _MSVC_LANG < 201703L)
#error "zernex.hpp needs C++17 or later"
#endif

#include "zernex/detail.hpp"
#include "zernex/types.hpp"

#include <functional>
#include <optional>

namespace zernex {

inline std::string version() {
    return zernex_version();
}
inline int abi_version() {
    return zernex_abi_version();
}

/// Moments with m >= 0 up to an order, or 0 for an order out of range.
inline std::size_t moment_count(int order) {
    return zernex_moment_count(order);
}
inline std::size_t quaternion_count(int order) {
    return zernex_quaternion_count(order);
}
inline std::size_t moment_index(int n, int m) {
    return detail::fetch<std::size_t>(zernex_moment_index, n, m);
}
inline std::vector<Index> moment_indices(int order) {
    return detail::indices(zernex_moment_indices, order, moment_count(order));
}
inline std::vector<Index> quaternion_indices(int order) {
    return detail::indices(zernex_quaternion_indices, order, quaternion_count(order));
}

/// R, S or Q at radii in [0, 1].
inline std::vector<double> radial(Radial function, int n, int m, const std::vector<double> &radii) {
    return detail::collect<double>(radii.size(), zernex_radial, detail::code(function), n, m,
                                   radii.data(), radii.size());
}
/// V(n, m) at points in the unit disk's coordinates.
inline std::vector<Complex> basis(int n, int m, const std::vector<Point> &points) {
    return detail::collect<Complex, double>(points.size(), zernex_basis, n, m,
                                            detail::doubles(points), points.size());
}
/// The squared error relative to the original's energy.
inline double reconstruction_error(const Raster &original, const Raster &reconstruction) {
    return detail::fetch<double>(zernex_reconstruction_error, original.data, original.size,
                                 &original.layout, reconstruction.data, reconstruction.size,
                                 &reconstruction.layout);
}

/// Polygons, meshes and edges with a density. Moves, and does not copy.
class Shape {
public:
    Shape() : handle_(detail::create<zernex_shape>(zernex_shape_new)) {}
    /// The exact outline of the mask's non-zero pixels.
    explicit Shape(const Raster &mask)
        : handle_(detail::create<zernex_shape>(zernex_shape_from_mask, mask.data, mask.size,
                                               &mask.layout)) {}

    /// Wound either way, closed or not.
    void add_ring(const std::vector<Point> &points, Ring ring = Ring::Outer, double density = 1) {
        detail::call(zernex_shape_add_ring, handle(), detail::doubles(points), points.size(),
                     detail::code(ring), density);
    }
    /// Without weights, each is 1.
    void add_edges(const std::vector<Edge> &edges, const std::vector<double> &weights = {}) {
        detail::call(zernex_shape_add_edges, handle(), detail::doubles(edges),
                     detail::one_each(weights, edges.size(), "weights"), edges.size());
    }
    /// `corners` counts vertices from 0. Without sizes, faces are triangles; without values, 1.
    void add_mesh(const std::vector<Point> &vertices, const std::vector<std::int64_t> &corners,
                  const std::vector<std::int64_t> &face_sizes = {},
                  const std::vector<double> &values = {}) {
        const std::size_t faces = face_sizes.empty() ? corners.size() / 3 : face_sizes.size();
        detail::call(zernex_shape_add_mesh, handle(), detail::doubles(vertices), vertices.size(),
                     corners.data(), corners.size(),
                     face_sizes.empty() ? nullptr : face_sizes.data(),
                     detail::one_each(values, faces, "values"), faces);
    }
    /// The edges that remain after shared ones cancel.
    Outline outline() const {
        const auto count = detail::fetch<std::size_t>(zernex_shape_edge_count, handle());
        Outline net{std::vector<Edge>(count), std::vector<double>(count)};
        detail::call(zernex_shape_copy_edges, handle(),
                     reinterpret_cast<double *>(net.edges.data()), net.weights.data(), count);
        return net;
    }

    zernex_shape *handle() noexcept { return handle_.get(); }
    const zernex_shape *handle() const noexcept { return handle_.get(); }

private:
    detail::Owned<zernex_shape> handle_;
};

/// One result. It never changes, so copies share its storage.
class Moments {
public:
    /// The caller's own values, channel after channel; in the unit disk unless `source` is given.
    static Moments from_coefficients(int order, int channels, const std::vector<Complex> &values,
                                     const std::optional<Source> &source = {}) {
        return placed(source, make(zernex_moments_new, order, channels, detail::doubles(values),
                                   2 * values.size()));
    }
    static Moments from_quaternions(int order, const std::vector<Quaternion> &values,
                                    const std::optional<Source> &source = {}) {
        return placed(source, make(zernex_moments_from_quaternions, order, detail::doubles(values),
                                   4 * values.size()));
    }

    int order() const noexcept { return zernex_moments_order(handle()); }
    int channels() const noexcept { return zernex_moments_channels(handle()); }
    Disk disk() const { return detail::fetch<Disk>(zernex_moments_disk, handle()); }
    Frame frame() const { return detail::fetch<Frame>(zernex_moments_frame, handle()); }
    /// Whether anything non-zero lay outside the disk.
    bool clipped() const noexcept { return zernex_moments_clipped(handle()) > 0; }
    Source source() const { return {disk(), frame(), clipped()}; }
    /// Nodes per edge under Method::EdgeQuadrature, else 0.
    double mean_nodes() const { return detail::fetch<double>(zernex_moments_mean_nodes, handle()); }

    /// Z(n, m), for either sign of m.
    Complex at(int n, int m, int channel = 0) const {
        double parts[2];
        detail::call(zernex_moments_get, handle(), channel, n, m, parts, std::size(parts));
        return {parts[0], parts[1]};
    }
    /// In the order of moment_indices.
    std::vector<Complex> values(int channel = 0) const {
        return detail::collect<Complex, double>(moment_count(order()), zernex_moments_copy,
                                                handle(), channel);
    }
    Quaternion quaternion(int n, int m) const {
        Quaternion value;
        detail::call(zernex_moments_get_quaternion, handle(), n, m, value.data(), value.size());
        return value;
    }
    /// In the order of quaternion_indices.
    std::vector<Quaternion> quaternions() const {
        return detail::collect<Quaternion, double>(quaternion_count(order()),
                                                   zernex_moments_copy_quaternions, handle());
    }
    std::vector<double> features(Feature feature) const {
        const std::int32_t code = detail::code(feature);
        return detail::collect<double>(
            detail::fetch<std::size_t>(zernex_moments_feature_count, handle(), code),
            zernex_moments_copy_features, handle(), code);
    }

    /// Over the moments up to `up_to`, by default this result's order.
    double distance(const Moments &other, Feature feature = Feature::Invariant,
                    std::optional<int> up_to = {}) const {
        return detail::fetch<double>(zernex_moments_distance, handle(), other.handle(),
                                     detail::code(feature), up_to.value_or(order()));
    }
    /// The angle for which rotated(angle) is nearest to `target`, and the distance that remains.
    Alignment align(const Moments &target, std::optional<int> up_to = {}) const {
        Alignment best{};
        detail::call(zernex_moments_align, handle(), target.handle(), up_to.value_or(order()),
                     &best.angle, &best.distance);
        return best;
    }
    /// By radians from +x toward +y, which is clockwise on screen.
    Moments rotated(double angle) const { return make(zernex_moments_rotate, handle(), angle); }
    Moments operator+(const Moments &other) const {
        return make(zernex_moments_add, handle(), other.handle());
    }

    const zernex_moments *handle() const noexcept { return handle_.get(); }

private:
    friend class Batch;
    friend class Plan;
    explicit Moments(detail::Owned<zernex_moments> owned) : handle_(std::move(owned)) {}

    template <class... Arguments> static Moments make(Arguments... arguments) {
        return Moments(detail::create<zernex_moments>(arguments...));
    }
    static Moments placed(const std::optional<Source> &source, Moments fresh) {
        if (source)
            detail::call(zernex_moments_set_source, fresh.handle_.get(), &source->disk,
                         &source->frame, source->clipped ? 1 : 0);
        return fresh;
    }

    std::shared_ptr<zernex_moments> handle_;
};

/// The results for many objects, a row each. It never changes, so copies share its storage.
class Batch {
public:
    std::size_t size() const noexcept { return zernex_batch_count(handle()); }
    int order() const noexcept { return zernex_batch_order(handle()); }
    int channels() const noexcept { return zernex_batch_channels(handle()); }
    Moments at(std::size_t row) const { return Moments::make(zernex_batch_get, handle(), row); }

    /// A uint64_t label keeps its bits.
    std::vector<std::int64_t> labels() const {
        return detail::collect<std::int64_t>(size(), zernex_batch_copy_labels, handle());
    }
    std::vector<Disk> disks() const {
        return detail::collect<Disk>(size(), zernex_batch_copy_disks, handle());
    }
    std::vector<Frame> frames() const {
        return detail::collect<Frame>(size(), zernex_batch_copy_frames, handle());
    }
    std::vector<bool> clipped() const {
        const auto all = detail::collect<std::int32_t>(size(), zernex_batch_copy_clipped, handle());
        return std::vector<bool>(all.begin(), all.end());
    }
    /// size() rows of moment_count(order()).
    std::vector<Complex> values(int channel = 0) const {
        return detail::collect<Complex, double>(size() * moment_count(order()), zernex_batch_copy,
                                                handle(), channel);
    }
    std::size_t feature_count(Feature feature) const {
        return detail::fetch<std::size_t>(zernex_batch_feature_count, handle(),
                                          detail::code(feature));
    }
    /// size() rows of feature_count(feature).
    std::vector<double> features(Feature feature) const {
        return detail::collect<double>(size() * feature_count(feature), zernex_batch_copy_features,
                                       handle(), detail::code(feature));
    }

    const zernex_batch *handle() const noexcept { return handle_.get(); }

private:
    friend class Plan;
    template <class Function, class... Arguments>
    Batch(Function function, const zernex_plan *plan, Arguments... arguments)
        : handle_(detail::create<zernex_batch>(function, plan, arguments...)) {}

    std::shared_ptr<zernex_batch> handle_;
};

/// An order, options, cached tables and threads. Many threads may call its const members at once.
class Plan {
public:
    explicit Plan(int order) : handle_(detail::create<zernex_plan>(zernex_plan_new, order)) {}
    int order() const noexcept { return zernex_plan_order(handle()); }

    /// 0, the default, means every core.
    void set_threads(int threads) { set(zernex_plan_set_threads, threads); }
    void set_method(Method method) { set(zernex_plan_set_method, detail::code(method)); }
    void set_disk(DiskRule rule) { set(zernex_plan_set_disk_rule, detail::code(rule)); }
    void set_disk(const Disk &disk) {
        set(zernex_plan_set_disk, disk.center_x, disk.center_y, disk.radius);
    }
    void set_centroid_disk(double radius) { set(zernex_plan_set_centroid_disk, radius); }
    void set_tolerance(double tolerance) { set(zernex_plan_set_tolerance, tolerance); }
    void set_sampling(Sampling sampling) { set(zernex_plan_set_sampling, detail::code(sampling)); }
    /// 0 means none.
    void set_memory_limit(std::size_t bytes) { set(zernex_plan_set_memory_limit, bytes); }
    /// `progress` gets the fraction done, on the calling thread, and returns true to cancel.
    /// What it throws cancels too, and reaches the caller. nullptr removes it.
    void set_progress(std::function<bool(double)> progress) {
        auto kept = progress ? std::make_unique<Progress>(std::move(progress)) : nullptr;
        set(zernex_plan_set_progress, kept ? &report : nullptr, kept.get());
        progress_ = std::move(kept);
    }

    Moments moments(const Raster &image) const {
        return Moments::make(zernex_raster_moments, handle(), image.data, image.size,
                             &image.layout);
    }
    Moments moments(const Shape &shape) const {
        return Moments::make(zernex_shape_moments, handle(), shape.handle());
    }
    Batch moments(const std::vector<Shape> &shapes) const {
        return {zernex_shapes_moments, handle(), detail::handles(shapes).data(), shapes.size()};
    }
    /// The share of a tile whose first pixel is at (x, y). The shares add up to the whole image.
    Moments tile_moments(const Raster &tile, std::int64_t x, std::int64_t y,
                         std::int64_t image_width, std::int64_t image_height) const {
        return Moments::make(zernex_tile_moments, handle(), tile.data, tile.size, &tile.layout, x,
                             y, image_width, image_height);
    }
    /// `first` has the whole stack's buffer and the first image's layout. `stride` is in bytes.
    Batch stack_moments(const Raster &first, std::size_t count, std::int64_t stride) const {
        return {zernex_stack_moments, handle(), first.data, first.size,
                &first.layout,        count,    stride};
    }
    /// A row per non-zero label, ascending. Without intensities, the shapes alone.
    Batch label_moments(const Raster &labels, const std::optional<Raster> &intensities = {}) const {
        return objects(zernex_label_moments, labels, intensities);
    }
    /// As label_moments, for the Feature::CellProfiler* features.
    Batch cellprofiler_moments(const Raster &labels,
                               const std::optional<Raster> &intensities = {}) const {
        return objects(zernex_cellprofiler_moments, labels, intensities);
    }
    /// `center` is mahotas's {row, column}, by default the centroid.
    std::vector<double> mahotas_features(const Raster &image, double radius,
                                         std::optional<std::array<double, 2>> center = {}) const {
        return detail::collect<double>(moment_count(order()), zernex_mahotas_features, handle(),
                                       image.data, image.size, &image.layout, radius,
                                       center ? center->data() : nullptr);
    }

    /// Sums the moments up to this plan's order.
    void reconstruct(const Moments &from, const MutableRaster &image) const {
        detail::call(zernex_reconstruct, handle(), from.handle(), image.data, image.size,
                     &image.layout);
    }
    /// A row of from.channels() values for each point.
    std::vector<double> reconstruct_points(const Moments &from,
                                           const std::vector<Point> &points) const {
        const auto channels = static_cast<std::size_t>(from.handle() ? from.channels() : 0);
        return detail::collect<double>(points.size() * channels, zernex_reconstruct_points,
                                       handle(), from.handle(), detail::doubles(points),
                                       points.size());
    }
    /// A row and a column for each result, up to this plan's order.
    std::vector<double> distance_matrix(const std::vector<Moments> &results,
                                        Feature feature = Feature::Invariant) const {
        return detail::collect<double>(results.size() * results.size(), zernex_distance_matrix,
                                       handle(), detail::handles(results).data(), results.size(),
                                       detail::code(feature));
    }

    zernex_plan *handle() noexcept { return handle_.get(); }
    const zernex_plan *handle() const noexcept { return handle_.get(); }

private:
    using Progress = std::function<bool(double)>;

    static std::int32_t report(double fraction, void *progress) noexcept {
        try {
            return (*static_cast<Progress *>(progress))(fraction) ? 1 : 0;
        } catch (...) {
            if (detail::callback_failure && !*detail::callback_failure)
                *detail::callback_failure = std::current_exception();
            return 1;
        }
    }
    template <class Function, class... Values> void set(Function setter, Values... values) {
        detail::call(setter, handle(), values...);
    }
    template <class Function>
    Batch objects(Function function, const Raster &labels,
                  const std::optional<Raster> &image) const {
        // C takes NULL pixels to mean no intensities, which an empty vector must not pass for.
        if (image && !image->data)
            throw Error(ZERNEX_ERROR_NULL_POINTER, "intensities has no samples");
        return Batch(function, handle(), labels.data, labels.size, &labels.layout,
                     image ? image->data : nullptr, image ? image->size : 0,
                     image ? &image->layout : nullptr);
    }

    std::unique_ptr<Progress> progress_; // On the heap, so that its address survives a move.
    detail::Owned<zernex_plan> handle_;
};

} // namespace zernex

#endif
