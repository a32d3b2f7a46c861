function assertNear(actual, expected)
    % Equal in size, and to rounding error relative to the larger of 1 and the expected norm.
    assert(isequal(size(actual), size(expected)), 'size %s is not %s', ...
           mat2str(size(actual)), mat2str(size(expected)));
    errors = abs(actual(:) - expected(:));
    assert(all(errors <= 1e-13 * max(1, norm(expected(:)))), 'off by %g', max(errors));
end
