% Measure three drawn cells, find the two that are alike, and redraw one from its moments.
% After "make octave":  octave --path target/build/octave bindings/matlab/examples/measure_cells.m

[x, y] = meshgrid(1:180, 1:60);
labels = zeros(size(x), 'uint8');
labels(((x - 30) / 24).^2 + ((y - 30) / 12).^2 < 1) = 1;
labels(abs(x - 90) + abs(y - 30) < 22) = 2;
labels(((x - 150) / 12).^2 + ((y - 30) / 24).^2 < 1) = 3;

cells = zernex.labelMoments(labels, 40);
for k = 1:numel(cells)
    fprintf('label %d: centre (%.1f, %.1f), radius %.2f\n', cells(k).label, cells(k).disk);
end

disp('Distances between their rotation invariants:');
disp(zernex.distanceMatrix(cells, 'Order', 12));

degrees = rad2deg(zernex.align(cells(1), cells(3)));
fprintf('Cell 1 turns into cell 3 through %.0f degrees.\n', mod(degrees, 180));

symbols = '.#';
disp(symbols(1 + (zernex.reconstruct(cells(1), [12 24]) > 0.5)));
