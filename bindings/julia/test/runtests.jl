# Any arguments are folders of further scripts to run, such as the manual's samples.
using Test
using Zernex

# Whole numbers from 0 to 100 with no symmetry.
picture(sizes::Int...) = reshape([mod(7 * k^2 + 3, 101) for k in 1:prod(sizes)], sizes)

corners(x0, y0, x1, y1) = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]

near(actual, expected) = size(actual) == size(expected) &&
    isapprox(actual, expected; rtol = 1.0e-13, atol = 1.0e-13)
near(actual::Moments, expected::Moments) = near(actual.values, expected.values)
near(disk::Disk, expected::Vector) = near([disk.center_x, disk.center_y, disk.radius], expected)

@testset "Zernex" begin
    include("images.jl")
    include("shapes.jl")
    include("results.jl")
    include("host.jl")

    folders = [joinpath(@__DIR__, "..", "examples"); ARGS]
    @testset "$(basename(script))" for folder in folders, script in readdir(folder; join = true)
        command = `$(Base.julia_cmd()) --project=$(Base.active_project()) $(script)`
        @test success(pipeline(command; stdout = devnull, stderr = stderr))
    end
end
