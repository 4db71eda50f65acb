# A flat of 7 m by 5 m: a living room on the left, a bedroom at the top right and a kitchen below it.
image: flat.png
resolution: 0.025
origin: [-0.2, -0.2, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
