/* patterns.c: matching a piece of a line against a pattern of the tables. */
#include "io/read/read.h"

typedef enum
{
    MISMATCH, /* before the next hole, so that the present one may grow */
    FAILURE,  /* after it: a hole never grows again, which keeps the time linear */
    SUCCESS
} outcome;

gal_span gal_span_of(const char *text)
{
    return (gal_span){text, text + strlen(text)};
}

bool gal_span_equal(gal_span a, gal_span b)
{
    return a.end - a.start == b.end - b.start &&
           (a.start == a.end || memcmp(a.start, b.start, (size_t)(a.end - a.start)) == 0);
}

bool gal_has_word(gal_span text)
{
    for (const char *c = text.start; c + 1 < text.end; c++)
        if (gal_is_letter(c[0]) && gal_is_letter(c[1]))
            return true;
    return false;
}

gal_token gal_token_in(const char *place, const char *end)
{
    gal_token token = gal_token_at(place, false);
    if (token.start >= end)
        return (gal_token){GAL_TOKEN_END, end, end, 0};
    token.end = FLINT_MIN(token.end, end);
    return token;
}

int gal_token_nesting(gal_token token)
{
    return (token.kind == '(' || token.kind == '[' || token.kind == '{') -
           (token.kind == ')' || token.kind == ']' || token.kind == '}');
}

gal_span gal_trim(gal_span text)
{
    gal_token t = gal_token_in(text.start, text.end);
    gal_span kept = {t.start, t.start};
    for (; t.kind != GAL_TOKEN_END; t = gal_token_in(t.end, text.end))
    {
        bool stop = *t.start == '.' && t.start > kept.start && t.start[-1] != '.' && *t.end != '.';
        if (t.end > t.start + 1 || !(stop || strchr(",;:", *t.start)))
            kept.end = t.end;
    }
    return kept;
}

/* Each of these returns the place after what it has matched, or NULL. */

static const char *match_name(gal_span *name, const char *place, const char *end)
{
    const char *quote = place < end && (*place == '\'' || *place == '"') ? place++ : NULL;
    gal_token token = gal_token_in(place, end);
    if (token.kind != GAL_TOKEN_NAME && !(token.start < end && *token.start == '_'))
        return NULL;
    *name = (gal_span){token.start, token.end};
    return token.end + (quote && token.end < end && *token.end == *quote);
}

static const char *match_digits(gal_span *number, const char *place, const char *end)
{
    *number = (gal_span){place, place};
    while (number->end < end && *number->end >= '0' && *number->end <= '9')
        number->end++;
    return number->end > place ? number->end : NULL;
}

/* Matches one word or one sign, and moves the pattern past it. */
static const char *match_literal(const char **pattern, const char *place, const char *end)
{
    const char *p = *pattern;
    if (*p < 'a' || *p > 'z')
        return place < end && *place == *(*pattern)++ ? place + 1 : NULL;
    for (; *p >= 'a' && *p <= 'z'; p++, place++)
        if (place == end || (*place | 0x20) != *p)
            return NULL;
    *pattern = p;
    if (p[0] == ' ' && p[1] >= 'a' && p[1] <= 'z')
        return place + (place < end && *place == '_');
    return place < end && gal_is_letter(*place) ? NULL : place;
}

static outcome match(gal_match *m, const char *place, const char *end, const char *pattern);

static outcome match_hole(gal_match *m, const char *place, const char *end, const char *pattern)
{
    gal_span other, *hole = strchr("PB", *pattern) ? &m->body : *pattern == 'R' ? &m->ring : &other;
    bool argument = *pattern == 'P' && pattern[1] && strchr(",)Z", pattern[1]);
    if (*pattern == 'A' && !pattern[1])
        return SUCCESS;
    long depth = 0;
    for (gal_token t = gal_token_in(place, end); depth >= 0; t = gal_token_in(t.end, end))
    {
        outcome rest = depth == 0 && (hole == &other || t.start > place)
                           ? match(m, t.start, end, pattern + 1)
                           : MISMATCH;
        if (rest == SUCCESS)
            *hole = (gal_span){place, t.start};
        if (rest != MISMATCH)
            return rest;
        if (t.kind == GAL_TOKEN_END || (argument && depth == 0 && t.kind == ','))
            break;
        depth += gal_token_nesting(t);
    }
    return FAILURE;
}

static outcome match(gal_match *m, const char *place, const char *end, const char *pattern)
{
    while (place)
    {
        gal_span other;
        pattern += *pattern == ' ';
        place = gal_skip_spaces(place);
        place = FLINT_MIN(place, end);
        if (!*pattern)
            return place == end ? SUCCESS : MISMATCH;
        if (*pattern == 'P' || *pattern == 'B' || *pattern == 'R' || *pattern == 'A' ||
            (*pattern == 'Z' && place < end && strchr(",:", *place)))
            return match_hole(m, place, end, pattern);
        if (*pattern == 'Z')
            pattern++;
        else if (*pattern == 'V' || *pattern == 'W')
            place = match_name(*pattern++ == 'V' ? &m->variable : &other, place, end);
        else if (*pattern == 'N' || *pattern == 'D')
            place = match_digits(*pattern++ == 'D' ? &m->degree : &other, place, end);
        else
            place = match_literal(&pattern, place, end);
    }
    return MISMATCH;
}

bool gal_matches(gal_match *parts, gal_span text, const char *pattern)
{
    gal_match found = {0};
    if (match(&found, text.start, text.end, pattern) != SUCCESS)
        return false;
    if (parts)
        *parts = found;
    return true;
}

bool gal_matches_any(gal_match *parts, gal_span text, const char *const *patterns)
{
    while (*patterns && !gal_matches(parts, text, *patterns))
        patterns++;
    return *patterns != NULL;
}
