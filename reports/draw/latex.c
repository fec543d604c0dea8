#include "reports/draw/latex.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "reports/draw/fill.h"

/* Each list has its characters, and as many words for them, parted by spaces. */
static const struct {
    const char *before, *after, *characters, *words;
} spellings[] = {
    {"\\", "", "#%&_{}", "# % & _ { }"},
    /* Bare, these would join in a ligature or be read as an option of the \\ that ends a row. */
    {"{", "}", "-[*'", "- [ * '"},
    {"\\texttt{\\char", "}", "$\"\\^`~", "36 34 92 94 18 126"},
    {"$\\", "$", "αβγδεϵζηθϑικλμµνξπρϱσςτυφϕχψωΓΔΘΛΞΠΣΥΦΨΩ",
     "alpha beta gamma delta varepsilon epsilon zeta eta theta vartheta iota kappa lambda mu mu nu "
     "xi pi rho varrho sigma varsigma tau upsilon varphi phi chi psi omega Gamma Delta Theta "
     "Lambda Xi Pi Sigma Upsilon Phi Psi Omega"},
    {"", "", "ΑΒΕΖΗΙΚΜΝΟΡΤΧο–—‘’“”", "A B E Z H I K M N O P T X o {--} {---} {`} {'} {``} {''}"},
    {"$\\", "$", "≤≥≠≈±×·∞→←∂∇∑∫√∈…†",
     "leq geq neq approx pm times cdot infty rightarrow leftarrow partial nabla sum int surd in "
     "ldots dagger"},
    {"$", "$", "∬<>|−°′½¼¾", "\\int\\!\\!\\int < > | - ^\\circ ' \\frac12 \\frac14 \\frac34"},
    {"$_", "$", "₀₁₂₃₄₅₆₇₈₉₊₋", "0 1 2 3 4 5 6 7 8 9 + -"},
    {"$^", "$", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0 1 2 3 4 5 6 7 8 9 + - n"},
    {"\\'{", "}", "áćéíńóśúýźÁĆÉÍŃÓŚÚÝŹ", "a c e \\i n o s u y z A C E I N O S U Y Z"},
    {"\\`{", "}", "àèìòùÀÈÌÒÙ", "a e \\i o u A E I O U"},
    {"\\^{", "}", "âêîôûÂÊÎÔÛ", "a e \\i o u A E I O U"},
    {"\\\"{", "}", "äëïöüÿÄËÏÖÜ", "a e \\i o u y A E I O U"},
    {"\\~{", "}", "ãñõÃÑÕ", "a n o A N O"},
    {"\\v{", "}", "čěňřšžČĚŇŘŠŽ", "c e n r s z C E N R S Z"},
    {"\\c{", "}", "çşÇŞ", "c s C S"},
    {"{\\", "}", "§¶ßæœøåłÆŒØÅŁ", "S P ss ae oe o aa l AE OE O AA L"}};

/* With no file, it only says whether there is a spelling. */
static bool write_spelling(FILE *file, unsigned code)
{
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        const char *word = spellings[i].words;
        for (const char *rest = spellings[i].characters; *rest;) {
            const stg_character next = stg_first_character(rest);
            const int length = (int)strcspn(word, " ");
            if (next.code == code) {
                if (file)
                    fprintf(file, "%s%.*s%s", spellings[i].before, length, word,
                            spellings[i].after);
                return true;
            }
            rest += next.bytes;
            word += length + (word[length] != '\0');
        }
    }
    return false;
}

static double width_of(stg_character letter)
{
    static const struct {
        const char *letters;
        double width;
    } classes[] = {{" il.,:;!'[]jf-", 0.69}, {"rst()", 0.81},    {"0123456789acegoz/*?", 1},
                   {"bdhknpquvxy", 1.12},    {"mw+=<>&%#", 1.7}, {"MW", 2.1}};
    if (letter.bytes > 1)
        return !write_spelling(NULL, letter.code)             ? 8.5
               : letter.code >= 0x3B1 && letter.code <= 0x3C9 ? 1.4
                                                              : 2.7;
    for (size_t i = 0; i < sizeof classes / sizeof *classes; i++)
        if (strchr(classes[i].letters, letter.code ? (int)letter.code : ' '))
            return classes[i].width;
    return 1.6;
}

/* Up to the first of the `stops`. */
static double width_until(const char *text, const char *stops)
{
    double width = 0;
    for (; !strchr(stops, *text); text += stg_first_character(text).bytes)
        width += width_of(stg_first_character(text));
    return width;
}

double stg_latex_width(const char *text)
{
    return width_until(text, "");
}

double stg_latex_widest_word(const char *text)
{
    double widest = 0;
    for (; *text; text += strcspn(text, " "), text += strspn(text, " "))
        widest = fmax(widest, width_until(text, " "));
    return widest;
}

/* A minus is 1.6 wide, as is the times, and an exponent is set at under 0.9 of the size. */
double stg_latex_number_width(double value, const char *format)
{
    const stg_phrase digits = stg_number_as(value, format);
    const char *exponent = strchr(digits.text, 'e');
    const double mantissa = width_until(digits.text, "e") + (value < 0 ? 0.9 : 0);
    const long power = exponent ? strtol(exponent + 1, NULL, 10) : 0;
    const size_t places = strlen(stg_phrase_of("%ld", labs(power)).text);
    return mantissa + (exponent ? 3.75 + (power < 0 ? 1.35 : 0) + 0.86 * (double)places : 0);
}

void stg_latex_text(FILE *file, const char *text, double room)
{
    for (double word = 0; *text;) {
        const stg_character next = stg_first_character(text);
        word = next.code == ' ' ? 0 : word + width_of(next);
        if (word > room) {
            fputs("\\allowbreak{}", file);
            word = width_of(next);
        }
        const bool lone_hyphen = next.code == '-' && text[1] != '-';
        const bool spelt = !lone_hyphen && write_spelling(file, next.code);
        if (!spelt && next.bytes > 1)
            fprintf(file, "\\texttt{[U+%04X]}", next.code);
        else if (!spelt)
            fputc(next.code ? *text : ' ', file);
        text += next.bytes;
    }
}

void stg_latex_number(FILE *file, double value, const char *format)
{
    const stg_phrase digits = stg_number_as(value, format);
    const int mantissa = (int)strcspn(digits.text, "e");
    if (isnan(value))
        fputs("--", file);
    else if (digits.text[mantissa] && value != 0)
        fprintf(file, "$%.*s{\\times}10^{%ld}$", mantissa, digits.text,
                strtol(digits.text + mantissa + 1, NULL, 10));
    else
        fprintf(file, "$%s$", digits.text[mantissa] ? "0" : digits.text);
}
