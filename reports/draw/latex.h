/* Text and numbers in ASCII, which any LaTeX engine sets without a package. */
#ifndef STG_REPORTS_LATEX_H
#define STG_REPORTS_LATEX_H

#include <stdio.h>

/*
 * A character that LaTeX's own fonts lack is written as its code, such as [U+65E5]. A word that is
 * wider than `room` may break.
 */
void stg_latex_text(FILE *file, const char *text, double room);
/* In a format such as ".2e". A NaN is a dash. */
void stg_latex_number(FILE *file, double value, const char *format);

/* Upper bounds for what those set, in the widths of a digit. */
double stg_latex_width(const char *text);
double stg_latex_widest_word(const char *text);
double stg_latex_number_width(double value, const char *format);

#endif
