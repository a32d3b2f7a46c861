//! Exact 2D Zernike moments of images and shapes.
