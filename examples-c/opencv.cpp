// A region of a cv::Mat, read in place, and the contours that OpenCV finds in it.
#include <cstdio>
#include <opencv2/imgproc.hpp>
#include <zernex.hpp>

namespace {

// Channels keep OpenCV's order, which is blue, green, red.
zernex::Raster view(const cv::Mat &mat) {
    // In the order of CV_8U .. CV_64F.
    const std::array<std::int64_t, 7> types = {ZERNEX_U8,  ZERNEX_I8,  ZERNEX_U16, ZERNEX_I16,
                                               ZERNEX_I32, ZERNEX_F32, ZERNEX_F64};
    CV_Assert(mat.dims == 2 && mat.depth() <= CV_64F);
    zernex::Layout layout{};
    layout.sample_type = types[static_cast<std::size_t>(mat.depth())];
    layout.width = mat.cols;
    layout.height = mat.rows;
    layout.channels = mat.channels();
    layout.x_stride = static_cast<std::int64_t>(mat.elemSize());
    layout.y_stride = static_cast<std::int64_t>(mat.step[0]);
    layout.channel_stride = static_cast<std::int64_t>(mat.elemSize1());
    return {mat.data, static_cast<std::size_t>(mat.dataend - mat.data), layout};
}

zernex::Shape traced(const cv::Mat &mask) {
    std::vector<std::vector<cv::Point>> contours;
    std::vector<cv::Vec4i> hierarchy;
    cv::findContours(mask, contours, hierarchy, cv::RETR_CCOMP, cv::CHAIN_APPROX_SIMPLE);

    zernex::Shape shape;
    for (std::size_t i = 0; i < contours.size(); ++i) {
        if (cv::contourArea(contours[i]) == 0)
            continue; // A speck or a line one pixel wide encloses nothing.
        // OpenCV's point (x, y) is the centre of a pixel, which is our (x + 0.5, y + 0.5).
        std::vector<zernex::Point> ring;
        for (const cv::Point &point : contours[i])
            ring.push_back({point.x + 0.5, point.y + 0.5});
        const bool has_parent = hierarchy[i][3] >= 0;
        shape.add_ring(ring, has_parent ? zernex::Ring::Hole : zernex::Ring::Outer);
    }
    return shape;
}

void describe(const char *name, const zernex::Moments &moments) {
    const zernex::Disk disk = moments.disk();
    const double area = moments.at(0, 0).real() * std::sqrt(CV_PI) * disk.radius * disk.radius;
    std::printf("%-8s area %.1f, centroid (%.3f, %.3f), |Z(2,2)| %.6f\n", name, area, disk.center_x,
                disk.center_y, std::abs(moments.at(2, 2)));
}

} // namespace

int main() try {
    cv::Mat picture = cv::Mat::zeros(120, 160, CV_8U);
    picture(cv::Rect(0, 0, 30, 30)) = 1;   // outside the region
    picture(cv::Rect(60, 40, 40, 30)) = 1; // a plate
    picture(cv::Rect(65, 45, 10, 8)) = 0;  // with a hole
    const cv::Mat region = picture(cv::Rect(50, 30, 64, 48));

    zernex::Plan plan(20);
    plan.set_disk(zernex::DiskRule::Centroid);
    describe("pixels", plan.moments(view(region)));
    // The outline follows the pixels' sides, so it has the same moments.
    describe("outline", plan.moments(zernex::Shape(view(region))));
    // Contours join the centres of the border pixels, so they lose half a pixel all round.
    describe("contours", plan.moments(traced(region)));
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
