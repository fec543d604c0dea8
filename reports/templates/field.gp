# A 2D mesh, to scale. draw/field.c gives heading, subheading, coloured, x_ and y_{low, high}, and
# either the cells' $outlines or $pixels: rows by columns of shades, each for least + shade * step.

aspect = (y_high - y_low) / (x_high - x_low)
# A long box, or the many digits of a narrow range, leave no room beside it for the colour bar.
narrow = coloured ? high - low < 1e-4 * abs(high) : 0
bar_below = coloured && (aspect < 0.7 || narrow)
beside = 58.0
below = bar_below ? 84.0 : 46.0
room = width - beside - (coloured && !bar_below ? 86 : 22)
box_width = room * aspect > 250 ? 250 / aspect : room
box_height = box_width * aspect
# A very thin strip is stretched across, which its axes then show.
box_width = box_width < 40 ? 40.0 : box_width
box_height = box_height < 40 ? 40.0 : box_height
beside = beside + (room - box_width) / 2
height = int(box_height + below) + 46
eval canvas(width, height)
set lmargin at screen beside / width
set rmargin at screen (beside + box_width) / width
set bmargin at screen below / height
set tmargin at screen (below + box_height) / height
unset key

set label heading at screen 0.5, 1 - 14.0 / height center noenhanced font fitted(heading, 13)
set label subheading at screen 0.5, 1 - 30.0 / height center noenhanced font fitted(subheading, 11)
set label "x" at graph 0.5, screen (below - 35) / height center
set label "y" at screen (beside - 50) / width, graph 0.5 center rotate by 90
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
    if (narrow) { set format cb "%.11g" }
    if (bar_below) {
        set cbtics round_step(high - low, narrow ? 2 : 5) offset 0, 0.5
        set colorbox horizontal user origin (beside + 20) / width, 28.0 / height \
            size (box_width - 40.0) / width, 9.0 / height
    } else {
        set cbtics round_step(high - low, box_height / 30) offset -0.7, 0
        set colorbox user origin (beside + box_width + 8) / width, below / height \
            size 9.0 / width, box_height / height
    }
    set x2range [-0.5:columns - 0.5]
    set y2range [-0.5:rows - 0.5]
    plot $pixels matrix using 1:2:(least + $3 * step) axes x2y2 with image, NaN
} else {
    plot $outlines with lines linewidth 0.5 linecolor rgb "#333333"
}
