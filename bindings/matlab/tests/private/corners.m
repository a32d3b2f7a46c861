function ring = corners(x0, y0, x1, y1)
    % The corners of a rectangle.
    ring = [x0 y0; x1 y0; x1 y1; x0 y1];
end
