# A 2D mesh, to scale. draw/field.c gives heading, coloured, x_ and y_{low, high}, and either the
# cells' $outlines or $pixels: rows by columns of shades, each for the value least + shade * step.

aspect = (y_high - y_low) / (x_high - x_low)
width = aspect < 0.35 ? 790 : 394
beside = 52.0
room = width - beside - (coloured ? 86 : 14)
box_width = room * aspect > 250 ? 250 / aspect : room
box_height = box_width * aspect
# A very thin strip is stretched across, which its axes then show.
box_width = box_width < 40 ? 40.0 : box_width
box_height = box_height < 40 ? 40.0 : box_height
beside = beside + (room - box_width) / 2
height = int(box_height) + 74
eval canvas(width, height)
set lmargin at screen beside / width
set rmargin at screen (beside + box_width) / width
set bmargin at screen 46.0 / height
set tmargin at screen (46 + box_height) / height
unset key

set label heading at screen 0.5, 1 - 14.0 / height center noenhanced
set label "x" at graph 0.5, screen 11.0 / height center
set label "y" at screen (beside - 44) / width, graph 0.5 center rotate by 90
set xrange [x_low:x_high]
set yrange [y_low:y_high]
set format "%h"
set tics out nomirror font ",11"
set xtics round_step(x_high - x_low, box_width / 60) offset 0, 0.4
set ytics round_step(y_high - y_low, box_height / 40) offset 0.7, 0

if (coloured) {
    # Viridis, which is ordered by lightness and so survives printing in grey.
    set palette defined (0 "#440154", 1 "#414487", 2 "#2a788e", 3 "#22a884", 4 "#7ad151", 5 "#fde725")
    set palette maxcolors 32
    set cbrange [low:high]
    set cbtics round_step(high - low, box_height / 30) offset -0.7, 0
    if (high - low < 1e-4 * abs(high)) { set format cb "%.11g" }
    set colorbox user origin (beside + box_width + 8) / width, 46.0 / height \
        size 9.0 / width, box_height / height
    set x2range [-0.5:columns - 0.5]
    set y2range [-0.5:rows - 0.5]
    plot $pixels matrix using 1:2:(least + $3 * step) axes x2y2 with image, NaN
} else {
    plot $outlines with lines linewidth 0.5 linecolor rgb colours[1]
}
