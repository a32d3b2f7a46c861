"""Moments of an image, a polygon and labelled objects, and the way back to an image."""

import numpy as np
import zernex

letter = np.zeros((24, 16), bool)
letter[2:22, 3:6] = letter[2:5, 3:14] = letter[10:13, 3:11] = True

moments = zernex.moments(letter, 60)
print(f"{len(moments.values)} moments; Z(2, 2) = {moments.get(2, 2):.5f}")

copy = zernex.reconstruct(moments, sampling="average")
print(f"reconstruction error {zernex.reconstruction_error(letter, copy):.4f}")
for row in copy > 0.5:
    print("".join("##" if inside else "  " for inside in row))

turned = zernex.moments(np.rot90(letter, -1), 60)
print(f"the copy was turned by {np.degrees(moments.align(turned).angle):.1f} degrees")

washer = zernex.Shape.from_polygon(
    [(0, 0), (10, 0), (10, 10), (0, 10)], holes=[[(4, 4), (6, 4), (6, 6), (4, 6)]]
)
print("invariants of a polygon:", zernex.moments(washer, 4).features().round(4))

labels = np.hstack([letter * 3, letter[::-1, ::-1] * 7])
objects = zernex.label_moments(labels, 9)
print(f"objects {objects.labels} differ by {objects[0].distance(objects[1]):.6f}")
