# Set on loading, since a path found while precompiling would stay in the cache.
libzernex::String = ""

function find_library()
    haskey(ENV, "ZERNEX_LIBRARY") && return ENV["ZERNEX_LIBRARY"]
    name = Sys.iswindows() ? "zernex.dll" : Sys.isapple() ? "libzernex.dylib" : "libzernex.so"
    built = normpath(@__DIR__, "..", "..", "..", "target", "release", name)
    return isfile(built) ? built : name
end

function __init__()
    global libzernex = find_library()
    found = try
        zernex_abi_version()
    catch
        error("cannot load $(libzernex): build it with make, or set ZERNEX_LIBRARY to its path")
    end
    if found != ZERNEX_ABI_VERSION
        error("$(libzernex) has ABI version $(found), and Zernex needs $(ZERNEX_ABI_VERSION)")
    end
    return nothing
end
