# Lists the mutants of one C file, by the rules of docs/mutants.md. Run it with LC_ALL=C.
# A term is scaled by 1 + slip, where `-v slip=X` replaces 1e-4.
# Each line has, between tabs: name, file, line, function, rule, the offset and the length of the
# bytes to replace, the mutated line, and the replacement.

function pair_up(table, list,    word, i, count) {
    count = split(list, word)
    for (i = 1; i < count; i += 2) {
        table[word[i]] = table[word[i]] " " word[i + 1]
        table[word[i + 1]] = table[word[i + 1]] " " word[i]
    }
}

BEGIN {
    OFS = "\t"
    offset = slip ? slip : "1e-4"
    factor = 1 + offset
    pair_up(swapped, "+ - * / += -= *= /= < > <= >= < <= > >= == != && || << >> ^ |")
    pair_up(swapped, "stg_min stg_max smaller larger true false")
    swapped["+="] = swapped["+="] " ="
    pair_up(levels, "old new")
    pair_up(sides, "K L K J sigma tau up down own other left right in out near far")
    TYPE = "^(const|restrict|void|char|int|bool|unsigned|float|double|[a-z0-9]+_t|stg_[a-z_]+)$"
    INTEGER = "^(int|bool|[a-z0-9]+_t)$"
    TOKEN = "^([A-Za-z_][A-Za-z_0-9]*|[.]?[0-9][0-9A-Za-z_.]*|\"[^\"]*\"|->|[+][+]|--|&&|[|][|]|<<|>>|[-+*/<>=!]=|.)"
}

# Cuts the file into tokens, without comments or directives. A macro's further lines are code.
{
    source = source $0 "\n"
    for (at = 1; at <= length($0) && $0 !~ /^#/; at += RLENGTH) {
        rest = substr($0, at)
        if (in_comment || rest ~ /^\/\*/) {
            in_comment = !(end = index(rest, "*/"))
            RLENGTH = in_comment ? length(rest) : end + 1
        } else if (!match(rest, /^[ \\]+/) && match(rest, TOKEN)) {
            token[++n] = substr(rest, 1, RLENGTH)
            start[n] = size + at - 1
            line[n] = FNR
        }
    }
    if ($0 ~ /^#define/)
        macro[n + 1] = substr($2, 1, index($2 "(", "(") - 1)
    line_start[FNR] = size
    line_start[FNR + 1] = size += length($0) + 1
}

function end_of(i) { return start[i] + length(token[i]) }
function bytes(from, to) { return substr(source, from + 1, to - from) }
function text(first, last) { return bytes(start[first], end_of(last)) }
function is_name(i) { return token[i] ~ /^[A-Za-z_]/ }

function squeeze(code) {
    gsub(/\/\*[^*]*\*\//, "", code)
    gsub(/[ \n\\]+/, " ", code)
    gsub(/^ | $/, "", code)
    return code
}

# One mutant: the tokens from `first` to `last` give way to the replacement.
function emit(rule, first, last, replacement,    shown) {
    replacement = squeeze(replacement)
    if (seen[first, last, replacement]++ || replacement == text(first, last))
        return
    shown = bytes(line_start[line[first]], start[first]) replacement \
            bytes(end_of(last), line_start[line[last] + 1])
    if (replacement == ";")
        shown = "without " text(first, last)
    print stem "-" ++mutants, FILENAME, line[first], owner[first], rule, start[first],
          end_of(last) - start[first], squeeze(shown), replacement
}

# True if an operand ends at token i, so that a + - or * after it is binary.
function ends_operand(i) {
    if (token[i] == ")")
        return token[i - 1] !~ TYPE && token[partner[i] - 1] !~ /^(if|for|while|STG_FOR_[A-Z]+)$/
    return token[i] ~ /^[]A-Za-z_0-9]/ && token[i] !~ TYPE && token[i] !~ /^(return|sizeof)$/
}

# The far end of the term or factor that starts at token i, going by `step`.
function reach(i, step, is_factor) {
    for (;; i += step) {
        if (token[i] ~ (step > 0 ? "^[[(]" : "^[])]"))
            i = partner[i]
        else if (token[i] ~ /^([][(){},;?:<>^|&]|[-+*\/<>=!]?=|&&|[|][|]|<<|>>|return)$/ ||
                 (token[i] ~ (is_factor ? "^[-+*/]$" : "^[-+]$") && ends_operand(i - 1)))
            return i - step
    }
}

# Notes each bracket's partner, and for each token of code its function and whether it counts.
function parse(    i, open, depth, name, named, braces, in_type, statement, integer) {
    for (i = 1; i <= n; i++) {
        if (i in macro)
            name = macro[i]
        else if (depth == 0 && is_name(i) && token[i + 1] ~ /^[[(=]$/ && token[i] !~ /^(do|while)$/)
            name = token[named = i]
        if (token[i] == "{" && braces++ == 0)
            in_type = token[i - 1] ~ /^(struct|enum)$/ || token[i - 2] ~ /^(struct|enum)$/
        if (token[i] ~ /^[[({]$/) {
            open[++depth] = i
            indexes[depth] = indexes[depth - 1] || token[i] == "[" || token[i - 1] == "for"
        } else if (token[i] ~ /^[])}]$/) {
            partner[partner[open[depth]] = i] = open[depth]
            depth--
            braces -= token[i] == "}"
        }
        if (!indexes[depth] && (token[i - 1] ~ /^([;{}]|else)$/ ||
                                (token[i - 1] == ")" && is_name(i) && token[i - 2] !~ TYPE))) {
            statement = i + (token[i] == "const")
            integer = token[token[i] == "return" ? named - 1 : statement] ~ INTEGER ||
                      (token[statement] ~ TYPE && token[statement + 1] == "*")
            starts_statement[i] = 1
        }
        if (braces > 0 && !in_type)
            owner[i] = name
        whole[i] = indexes[depth] || integer
        if (is_name(i))
            known[name, token[i]] = 1
    }
}

function swap(rule, i, choices, head,    choice, k) {
    for (k = split(choices, choice); k > 0; k--)
        if (rule == "operator" || token[i - 1] ~ /^([.]|->)$/ ||
            known[owner[i], head choice[k]])
            emit(rule, i, i, head choice[k])
}

# The old level for the new, and one side for the other, in a name or in its last part.
function mutate_name(i,    head, tail) {
    if (token[i - 1] ~ TYPE || (token[i - 1] == "*" && !ends_operand(i - 2)))
        return
    head = match(token[i], /^.*_/) ? substr(token[i], 1, RLENGTH) : ""
    tail = substr(token[i], length(head) + 1)
    swap("level", i, levels[tail], head)
    swap("side", i, sides[tail], head)
    if (tail == "new" && head != "")
        swap("level", i, substr(head, 1, length(head) - 1))
}

function mutate_number(i) {
    if (token[i] ~ /^[01]$/ && token[i - 1] == "[" && token[i + 1] == "]")
        emit("side", i, i, 1 - token[i])
    else if (whole[i] || token[i] ~ /^0x/ || token[i - 1] ~ /^(<<|>>|==|!=)$/)
        emit("constant", i, i, "(" token[i] " + 1)")
    else
        emit("constant", i, i, token[i] == "0" ? offset : "(" factor " * " token[i] ")")
}

# The term after token i. One that starts with a number is scaled through that number.
function scale_term(i) {
    if (token[i + 1] !~ /^[.]?[0-9]/)
        emit("constant", i, i, token[i] " " factor " *")
}

function mutate_arithmetic(i,    is_factor, first, last) {
    is_factor = token[i] ~ /[*\/]/
    first = reach(i - 1, -1, is_factor)
    last = reach(i + 1, 1, is_factor)
    emit("dropped", i, last, "")
    if (token[first - 1] !~ (is_factor ? "^[*/]$" : "^[-+]$"))
        emit("dropped", first, i, token[i] == "-" ? "-" : token[i] == "/" ? "1 /" : "")
    if (!is_factor && !whole[i])
        scale_term(i)
}

function drop_statement(i,    last) {
    if (!is_name(i) || token[i] ~ TYPE && token[i + 1] != "(" ||
        token[i] ~ /^(static|if|else|for|while|do|return|STG_FOR_[A-Z]+|STG_GATHER)$/)
        return
    for (last = i; last <= n && token[last] != ";"; last++)
        if (token[last] == "}")
            return
    emit("dropped", i, last, ";")
}

# True if a real number follows token i, as far as the tokens tell.
function gives_real(i) {
    return token[i] ~ /^([-+]?=|return)$/ && !whole[i] && token[i + 1] !~ /^([{;&"]|0$)/ &&
           !(token[i - 2] == "." && token[i - 3] ~ /^[{,]$/)
}

function mutate(i,    binary) {
    binary = ends_operand(i - 1)
    if (token[i] in swapped && (binary || is_name(i)))
        swap("operator", i, swapped[token[i]])
    if (token[i] ~ /^[-+*\/]$/ && binary)
        mutate_arithmetic(i)
    else if (token[i] ~ /^([-!]|fabs)$/)
        emit("sign", i, i, "")
    else if (token[i] ~ /^(sqrt|cbrt)$/)
        emit("dropped", i, i, "")
    else if (gives_real(i)) {
        emit("sign", i, i, token[i] " -")
        scale_term(i)
    } else if (token[i] ~ /^[.]?[0-9]/)
        mutate_number(i)
    else if (is_name(i))
        mutate_name(i)
    if (starts_statement[i])
        drop_statement(i)
}

END {
    stem = FILENAME
    sub(/^scheme\//, "", stem)
    gsub(/\//, "-", stem)
    parse()
    # The file as it is: a control, which must come out unchanged.
    print stem "-0", FILENAME, 1, "-", "control", 0, 0, "-", ""
    for (i = 1; i <= n; i++)
        if (owner[i] != "")
            mutate(i)
}
