function text = version()
    % VERSION The library's version.
    %   TEXT = zernex.version() gives it as 'major.minor.patch'.
    text = zernex_internal.zernex_mex('version');
end
