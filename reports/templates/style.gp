# Read before the data of every plot.
reset
set encoding utf8
canvas(width, height) = sprintf("set terminal svg size %d,%d enhanced font 'Helvetica,12' rounded background 'white'", width, height)

# Every picture fits a phone. A long text is set smaller, so that it fits too.
width = 394
fitted(text, size) = sprintf(",%.1f", strlen(text) * size > 660 ? 660.0 / strlen(text) : size)

# By stg_colour: rho, u, p, e and R; then pass, fail, unsettled and not judged, as on the pages.
array meant[9] = ["#2a7fd4", "#a45ee0", "#00a3b8", "#a8713c", "#e0559b", \
    "#2e9e4f", "#e03c31", "#e09b00", "#8a93a0"]
# For anything else, such as schemes. The marks differ too, for print and for colour-blind readers.
array colours[7] = ["#5a5fc8", "#9a9a2e", "#56b4e9", "#c9708a", "#3f8f8f", "#c9a0f0", "#c2a580"]
array marks[6] = [7, 5, 9, 13, 11, 15]

set border linewidth 0.8 linecolor rgb "#333333"
set tics scale 0.6, 0.3

# The step of 1, 2 or 5 times a power of ten that cuts a length into at most about so many parts.
decade(x) = 10.0**floor(log10(x))
round_up(x) = decade(x) * (x <= 1.2 * decade(x) ? 1 : x <= 2.4 * decade(x) ? 2 : x <= 6 * decade(x) ? 5 : 10)
round_step(length, parts) = round_up(length / (parts < 2 ? 2 : parts))
