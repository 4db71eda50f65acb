# A kerb at y = -0.145, and two parked cars with 63 cm between them.
image: street.png
resolution: 0.005
origin: [-2, -0.2, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
