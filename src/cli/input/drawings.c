/* drawings.c: formulas that SymPy, Maple, Mathematica and Maxima draw on several lines.

        3      2
       x  - 6 x  + 1      becomes      x^3 - 6 x^2 + 1

   Each line of a drawing could pass for a polynomial or a list. So a drawing that cannot be read
   for certain becomes one line with a fault. */
#include <ctype.h>

#include "cli/input/input.h"

/* A drawing at least so wide may have been cut at the edge of a terminal, in any place. */
#define WIDE 70

static const char DRAWN[] =
    "this formula is drawn on several lines, and cannot be read for certain; "
    "print it on one (print in SymPy, lprint in Maple, InputForm in Mathematica)";

void drawings_clear(drawing_reader *reader)
{
    for (int i = 0; i < LOOKAHEAD; i++)
        gal_text_clear(reader->copy + i);
    gal_text_clear(&reader->merged);
}

/* ---- Shapes of lines ---- */

static bool is_blank(const char *text)
{
    return !text[strspn(text, " ")];
}

static bool has_letter(const char *text)
{
    while (*text && !gal_is_letter(*text) && !strchr("#\xce\xcf", *text))
        text++;
    return *text != '\0';
}

/* Whether the line may stand above or below a formula: it has scattered numbers and products. */
static bool is_raised(const char *text)
{
    size_t plain = strspn(text, DIGITS " *\u22c5abcdefghijklmnopqrstuvwxyzXYZT_");
    return !text[plain] && !is_blank(text) && !strstr(text, "**") &&
           !gal_has_word((gal_span){text, text + plain}) &&
           (*text == ' ' || strstr(text, "  ") || is_blank(text + strspn(text, DIGITS)));
}

static bool has_power(const char *text)
{
    return strchr(text, '^') || strstr(text, "**");
}

static const char *next_character(const char *c)
{
    for (c += *c != '\0'; (*c & 0xc0) == 0x80;)
        c++;
    return c;
}

/* Whether the line has the bar of a fraction under something in the line above. */
static bool has_bar(const char *above, const char *text)
{
    if (has_power(text))
        return false;
    for (const char *c = text; *c && *above; c = next_character(c), above = next_character(above))
        if (*above != ' ' && (begins_with(c, "\u2500") || (*c == '-' && strchr(" -", c[1]))))
            return true;
    return false;
}

/* Whether a variable is followed by the room for an exponent. */
static bool has_gap(const char *text)
{
    for (const char *c = text; *c; c++)
        if ((gal_is_letter(*c) || *c == ')') && c[1] == ' ' &&
            (c[2] == ' ' || c[2] == ')' || c[2] == '*' || begins_with(c + 2, "\u22c5")))
            return true;
    return false;
}

/* Returns false unless every number stands over a gap, just after something that it can raise. */
static bool merge(gal_text *out, const char *above, const char *text)
{
    bool raisable = false, raising = false;
    out->length = 0;
    for (const char *c = text; *c || *above; c = next_character(c), above = next_character(above))
    {
        bool digit = isdigit((unsigned char)*above);
        if (digit && ((*c && *c != ' ') || !(raisable || raising)))
            return false;
        gal_write(out, digit && !raising ? "^" : "");
        if (digit)
            gal_text_append(out, above, 1);
        else
            gal_text_append(out, c, (size_t)(next_character(c) - c));
        raising = digit;
        raisable = *c && (isalnum((unsigned char)*c) || strchr(")#\xce\xcf", *c));
    }
    return true;
}

/* ---- Looking ahead ---- */

/* Sets text to that of the line so far ahead; past the end, to something that is no drawing. */
static bool peek(const char **text, drawing_reader *reader, line_reader *lines, int ahead)
{
    line next;
    read_state state = READ_ONE;
    while (reader->count <= ahead && (state = lines_next(&next, lines)) == READ_ONE)
    {
        gal_text *copy = reader->copy + reader->count;
        copy->length = 0;
        gal_write(copy, next.text);
        next.text = copy->data;
        reader->ahead[reader->count++] = next;
    }
    *text = reader->count > ahead && !reader->ahead[ahead].fault ? reader->ahead[ahead].text : "^";
    return state != READ_MORE || reader->hurry;
}

/* The copy of the line stays as it is until the next peek. */
static line pass(drawing_reader *reader)
{
    line first = reader->ahead[0];
    gal_text spare = reader->copy[0];
    memmove(reader->ahead, reader->ahead + 1, (LOOKAHEAD - 1) * sizeof *reader->ahead);
    memmove(reader->copy, reader->copy + 1, (LOOKAHEAD - 1) * sizeof *reader->copy);
    reader->copy[LOOKAHEAD - 1] = spare;
    reader->count--;
    return first;
}

/* Sets height to the number of lines above the formula's own, or to 0 if no drawing begins here.
   Returns false if more of the file is needed. */
static bool measure(int *height, bool *bars, drawing_reader *reader, line_reader *lines)
{
    const char *top = reader->ahead[0].text, *second = NULL, *third = "^";
    if (!peek(&second, reader, lines, 1) || (is_raised(second) && !peek(&third, reader, lines, 2)))
        return false;
    *height = has_bar(top, second) ? 1 : has_letter(second) && has_bar(second, third) ? 2 : 0;
    *bars = *height > 0;
    if (!*bars && !has_letter(top) && has_letter(second) && !has_power(second))
        *height = has_gap(second) || merge(&reader->merged, top, second);
    return true;
}

static read_state take_drawing(line *out, drawing_reader *reader, line_reader *lines)
{
    int height = 0;
    bool bars = false;
    if (!measure(&height, &bars, reader, lines))
        return READ_MORE;
    const char *own = reader->ahead[height].text, *after = "^", *next = "^";
    if (height == 1 && *own != ' ' && strlen(own) >= WIDE &&
        (!peek(&after, reader, lines, 2) || (is_blank(after) && !peek(&next, reader, lines, 3))))
        return READ_MORE;
    bool cut = is_blank(after) && reader->count > 3 && (is_blank(next) || is_raised(next));
    bool read = height == 1 && !bars && merge(&reader->merged, reader->ahead[0].text, own);
    for (int i = 0; i < height; i++)
        pass(reader);
    *out = pass(reader);
    if (reader->cut || cut || (height > 0 && !read))
        out->fault = DRAWN;
    else if (read)
        out->text = reader->merged.data;
    reader->after = height > 0;
    reader->cut = cut;
    reader->denominators = bars ? 2 : 0;
    return READ_ONE;
}

/* Whether the line is a blank one after a drawing, or holds its denominators. */
static bool is_leftover(drawing_reader *reader, const char *text)
{
    bool below = reader->denominators == 2
                     ? !has_power(text)
                     : reader->denominators && is_raised(text) && has_letter(text);
    reader->denominators = below ? reader->denominators - 1 : 0;
    return below || (reader->after && is_blank(text));
}

read_state drawings_next(line *out, drawing_reader *reader, line_reader *lines)
{
    for (;;)
    {
        bool held = reader->count > 0;
        read_state state = held ? READ_ONE : lines_next(out, lines);
        if (state != READ_ONE)
            return state;
        if (held)
            *out = reader->ahead[0];
        bool leftover = !out->fault && is_leftover(reader, out->text);
        if (!leftover && !out->fault && is_raised(out->text))
            break;
        if (held)
            pass(reader);
        if (leftover)
            continue;
        out->fault = reader->cut && !out->fault ? DRAWN : out->fault;
        reader->after = reader->cut = false;
        return READ_ONE;
    }
    if (reader->count == 0)
    {
        reader->copy[0].length = 0;
        gal_write(reader->copy, out->text);
        reader->ahead[reader->count++] =
            (line){.text = reader->copy[0].data, .number = out->number};
    }
    return take_drawing(out, reader, lines);
}
