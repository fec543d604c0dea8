# Series of y against x. draw/plot.c gives heading, subheading, hidden, x_ and y_{label, log, low,
# high}, the named ticks, and for i = 1 to series: stroke[i], meaning[i], label[i], the points
# $series<i> and the error bars $bars<i>.

# The key lies below the plot, where it can hide no point.
entries = 0
longest = 1
do for [i = 1:series] {
    entries = entries + (label[i] ne "")
    if (strlen(label[i]) > longest) { longest = strlen(label[i]) }
}
entry_width = 6.2 * longest + 44
columns = int((width - 20) / entry_width)
columns = columns < 1 ? 1 : columns > entries && entries > 0 ? entries : columns
rows = (entries + columns - 1) / columns
columns = rows > 0 ? (entries + rows - 1) / rows : 1

tick_length = 0
do for [i = 1:ticks] { if (strlen(tick_label[i]) > tick_length) { tick_length = strlen(tick_label[i]) } }
slanted = 7 * ticks * tick_length > width - 90
below = (x_label eq "" ? 28 : 46) + (slanted ? 4 * tick_length : 0)
key_height = 16 * (rows + (hidden > 0)) + 4
height = 266 + below + key_height
eval canvas(width, height)
# Ticks on a narrow range need many digits.
y_size = abs(y_low) > abs(y_high) ? abs(y_low) : abs(y_high)
extra_digits = log10(y_size / (y_high - y_low)) - 3
beside = 72.0 + (extra_digits > 0 ? 7 * extra_digits : 0)
middle = (beside + width - 22) / 2 / width
set lmargin at screen beside / width
set rmargin at screen 1 - 22.0 / width
set tmargin at screen 1 - 44.0 / height
set bmargin at screen 1.0 * (below + key_height) / height
unset key

set label heading at screen 0.5, 1 - 14.0 / height center noenhanced font fitted(heading, 13)
set label subheading at screen 0.5, 1 - 30.0 / height center noenhanced font fitted(subheading, 11)
set label x_label at screen middle, (key_height + 11.0) / height center noenhanced
set label y_label at screen 10.0 / width, graph 0.5 center rotate by 90 noenhanced
if (hidden > 0) {
    set label sprintf("%d point%s missing or off the scale", hidden, hidden > 1 ? "s" : "") \
        at screen 0.5, 9.0 / height center font ",11"
}

set xrange [x_low:x_high]
set yrange [y_low:y_high]
set grid linetype 1 linewidth 0.5 linecolor rgb "#e3e3e3"
set format "%h"
set tics font ",11"
set xtics offset 0, 0.3
set ytics offset 0.5, 0

# A log axis of few decades is also numbered at 2 and 5, or at every digit.
power(m, k) = m == 1 ? sprintf("10^{%d}", k) : sprintf("%d×10^{%d}", m, k)
do for [axis in "x y"] {
    low = value(axis."_low")
    high = value(axis."_high")
    if (value(axis."_log")) {
        eval "set logscale ".axis
        decades = log10(high) - log10(low)
        digits = decades > (axis eq "x" ? 1.9 : 2.5) ? "1" : decades > 0.7 ? "1 2 5" : "1 2 3 4 6 8"
        stride = ceil(decades / 7)
        eval "set ".axis."tics ()"
        if (decades > 0.35) {
            do for [k = floor(log10(low)):ceil(log10(high))] {
                do for [m = 1:(stride > 1 ? k % stride == 0 : 9)] {
                    at = m * 10.0**k
                    minor = strstrt(digits, "".m) == 0
                    text = minor ? "" : low > 1e-3 && high < 1e5 ? sprintf("%g", at) : power(m, k)
                    eval "set ".axis."tics add (text at minor)"
                }
            }
        } else {
            step = round_step(high - low, 4)
            do for [k = ceil(low / step):floor(high / step)] {
                eval "set ".axis."tics add (k * step)"
            }
        }
    } else {
        if (axis eq "x") { set xtics round_step(high - low, 4.5) }
        # Enough digits to tell the ticks apart.
        size = abs(low) > abs(high) ? abs(low) : abs(high)
        if (high - low < 1e-4 * size) { eval "set format ".axis." '%.11g'" }
    }
}

# gnuplot reads a tick's text as a format, so the names are labels.
if (ticks > 0) { set xtics () }
do for [i = 1:ticks] {
    set xtics add ("" tick_at[i])
    if (slanted) {
        set label tick_label[i] at first tick_at[i], graph -0.04 right rotate by 40 noenhanced font ",11"
    } else {
        set label tick_label[i] at first tick_at[i], graph -0.06 center noenhanced font ",11"
    }
}

# By stroke: marked line, line, marks, dots, thin line, exact line, guide line.
array joined[7] = [1, 1, 0, 0, 1, 1, 1]
array line_width[7] = [1.4, 1.5, 1, 3, 0.8, 1, 0.9]
array mark_size[7] = [0.55, 0, 0.55, 0.25, 0, 0, 0]
dot_length(x) = 2e-4 * (x_log ? x * log(x_high / x_low) : x_high - x_low)
coloured = 0
guides = 0
entry = 0
curves = "NaN"
do for [i = 1:series] {
    s = stroke[i] + 1
    colour = s > 5 ? "#000000" : meaning[i] > 0 ? meant[meaning[i]] : colours[coloured % |colours| + 1]
    mark = mark_size[s] == 0 ? -1 : s == 4 ? 7 : marks[(meaning[i] > 0 ? meaning[i] - 1 : coloured) % |marks| + 1]
    dashes = s == 7 ? 2 + guides % 4 : 1
    set style line i linecolor rgb colour linewidth line_width[s] pointtype mark \
        pointsize mark_size[s] dashtype dashes
    coloured = coloured + (s <= 5 && meaning[i] == 0)
    guides = guides + (s == 7)
    drawn = !joined[s] ? "points" : mark < 0 ? "lines" : "linespoints"
    if (s == 4) {
        # In SVG a short stroke with round ends takes a quarter of the bytes of a mark.
        curves = curves.sprintf(", $series%d using 1:2:(dot_length($1)):(0) with vectors nohead linestyle %d", i, i)
    } else {
        curves = curves.sprintf(", $series%d using 1:2 with %s linestyle %d", i, drawn, i)
    }
    curves = curves.sprintf(", $bars%d with vectors heads size screen 0.006, 90 linestyle %d", i, i)

    if (label[i] ne "") {
        left = (width - columns * entry_width) / 2 + 14 + entry % columns * entry_width
        left = left < 4 ? 4.0 : left
        level = (key_height - 8.0 - entry / columns * 16) / height
        entry = entry + 1
        if (joined[s]) {
            set arrow from screen left / width, level to screen (left + 22) / width, level nohead linestyle i
        }
        if (mark > 0) {
            set label "" at screen (left + 11) / width, level point pointtype mark \
                pointsize (s == 4 ? 0.35 : mark_size[s]) linecolor rgb colour
        }
        set label label[i] at screen (left + 27) / width, level noenhanced \
            font fitted(label[i]."    ", 11)
    }
}
eval "plot ".curves
