/* rows.h: the kernels for vectors modulo a prime. Every number is an integer below 2^53. */

INLINE vec row_reduce(vec x, const gal_prime_field *field)
{
    vec quotient = sub(mad(x, spread(field->inverse), spread(ROUNDER)), spread(ROUNDER));
    return mad(quotient, spread(-field->p), x);
}

INLINE double nearest(double x)
{
    return (x + ROUNDER) - ROUNDER;
}

INLINE double scalar_reduce(double x, const gal_prime_field *field)
{
    return x - nearest(x * field->inverse) * field->p;
}

KERNEL void mix(double *a, double u, const double *b, double v, slong length,
                const gal_prime_field *shared)
{
    const gal_prime_field field = *shared;
    slong i = 0;
    if (field.p < 0x1p26)
    {
        for (; i + LANES <= length; i += LANES)
            put(a + i, row_reduce(mad(get(a + i), spread(u), mul(get(b + i), spread(v))), &field));
        for (; i < length; i++)
            a[i] = scalar_reduce(a[i] * u + b[i] * v, &field);
        return;
    }
    double u_high = nearest(u * 0x1p-16);
    double v_high = nearest(v * 0x1p-16);
    u -= u_high * 0x1p16;
    v -= v_high * 0x1p16;
    for (; i + LANES <= length; i += LANES)
    {
        vec high = mad(get(a + i), spread(u_high), mul(get(b + i), spread(v_high)));
        vec low = mad(get(a + i), spread(u), mul(get(b + i), spread(v)));
        put(a + i, row_reduce(mad(row_reduce(high, &field), spread(0x1p16), low), &field));
    }
    for (; i < length; i++)
    {
        double high = scalar_reduce(a[i] * u_high + b[i] * v_high, &field);
        a[i] = scalar_reduce(high * 0x1p16 + a[i] * u + b[i] * v, &field);
    }
}

/* Copies a, and follows it by zeros. */
INLINE void pad(double *out, const double *a, slong length, slong zeros)
{
    memcpy(out, a, (size_t)length * sizeof *a);
    for (slong i = 0; i < zeros; i += LANES)
        put(out + length + i, spread(0));
}

/* The digits of `rest` at this place, which are its highest. They are taken from it. */
INLINE const double *take_digits(double *rest, slong length, int place,
                                 const gal_prime_field *field)
{
    if (place == 0)
        return rest;
    double *digit = rest + field->room;
    double unit = 1;
    for (; place > 0; place--)
        unit *= field->radix;
    for (slong i = 0; i < length + ROW_BLOCK; i += LANES)
    {
        vec high = sub(mad(get(rest + i), spread(1 / unit), spread(ROUNDER)), spread(ROUNDER));
        put(digit + i, high);
        put(rest + i, mad(high, spread(-unit), get(rest + i)));
    }
    return digit;
}

/* A block of sums. Where there are registers for it, it is kept in two parts, so that an addition
   need not wait for the one before. */
typedef struct
{
    vec part[SUM_PARTS][ROW_BLOCK / LANES];
} block_sum;

/* Horner's rule over the digits. */
INLINE void block_start(block_sum *sum, const double *higher, int place,
                        const gal_prime_field *field)
{
    for (int s = 0; s < SUM_PARTS; s++)
        for (int t = 0; t < ROW_BLOCK / LANES; t++)
            sum->part[s][t] = s > 0 || place == field->digits - 1
                                  ? spread(0)
                                  : mul(get(higher + t * LANES), spread(field->radix));
}

INLINE void block_add(block_sum *sum, int s, double factor, const double *row)
{
    vec *part = sum->part[s % SUM_PARTS];
#pragma GCC unroll 4
    for (int t = 0; t < ROW_BLOCK / LANES; t++)
        part[t] = mad(spread(factor), get(row + t * LANES), part[t]);
}

INLINE void block_finish(double *out, const block_sum *sum, const gal_prime_field *field)
{
#pragma GCC unroll 4
    for (int t = 0; t < ROW_BLOCK / LANES; t++)
    {
        vec total = sum->part[0][t];
        for (int s = 1; s < SUM_PARTS; s++)
            total = add(total, sum->part[s][t]);
        put(out + t * LANES, row_reduce(total, field));
    }
}

KERNEL void combine(double *out, slong width, const double *a, slong count, const double *rows,
                    slong stride, const gal_prime_field *field)
{
    double *result = field->work;
    double *rest = result + field->room;
    pad(rest, a, count, ROW_BLOCK + LANES);
    for (int place = field->digits - 1; place >= 0; place--)
    {
        const double *digit = take_digits(rest, count, place, field);
        for (slong j = 0; j < width; j += ROW_BLOCK)
        {
            block_sum sum;
            block_start(&sum, result + j, place, field);
            for (slong i = 0; i + 1 < count; i += 2)
            {
                block_add(&sum, 0, digit[i], rows + i * stride + j);
                block_add(&sum, 1, digit[i + 1], rows + (i + 1) * stride + j);
            }
            if (count % 2 != 0)
                block_add(&sum, 0, digit[count - 1], rows + (count - 1) * stride + j);
            block_finish(result + j, &sum, field);
        }
    }
    memcpy(out, result, (size_t)width * sizeof *out);
}

/* Adds the terms a[0], a[LANES], ... of one factor, which meet the same vectors of the other. */
INLINE void block_add_diagonals(block_sum *sum, const double *a, const double *b)
{
#pragma GCC unroll 7
    for (int shift = -3; shift < ROW_BLOCK / LANES; shift++)
    {
        vec row = held(get(b + shift * LANES));
#pragma GCC unroll 4
        for (int s = 0; s < 4; s++)
            if (shift + s >= 0 && shift + s < ROW_BLOCK / LANES)
            {
                vec *part = sum->part[s % SUM_PARTS] + shift + s;
                *part = mad(spread(a[s * LANES]), row, *part);
            }
    }
}

INLINE void convolve_doubles(slong from, slong width, const double *a, slong a_length,
                             const double *b, slong b_length, const gal_prime_field *field)
{
    double *result = field->work;
    double *rest = result + field->room;
    double *padded = result + 3 * field->room + 2 * ROW_BLOCK; /* what precedes it stays zero */
    pad(rest, a, a_length, ROW_BLOCK + LANES);
    pad(padded, b, b_length, ROW_BLOCK);
    for (int place = field->digits - 1; place >= 0; place--)
    {
        const double *digit = take_digits(rest, a_length, place, field);
        for (slong j = 0; j < width; j += ROW_BLOCK)
        {
            block_sum sum;
            block_start(&sum, result + j, place, field);
            slong end = FLINT_MIN(a_length, from + j + ROW_BLOCK);
            for (slong first = FLINT_MAX(0, from + j - b_length + 1); first < end;
                 first += 4 * LANES)
#pragma GCC unroll 1
                for (slong i = first; i < first + LANES; i++)
                    block_add_diagonals(&sum, digit + i, padded + from + j - i);
            block_finish(result + j, &sum, field);
        }
    }
}

/* ---- Small primes: residues of 16 bits, two to a word, with sums of 32 bits ---- */

/* Word i holds a[i] in its low half and a[i + step] in its high half, for a step of 1 or -1. */
INLINE void pack_pairs(int32_t *out, const double *a, slong length, slong step,
                       const gal_prime_field *field)
{
    double *padded = field->work + LANES;
    padded[-1] = 0;
    pad(padded, a, length, ROW_BLOCK + 3 * LANES);
    for (slong i = 0; i < length + ROW_BLOCK + LANES; i += LANES)
        put_pairs(out + i, get(padded + i), get(padded + i + step));
}

/* Adds ROW_BLOCK terms of a to a block of ROW_BLOCK sums. */
INLINE void add_pairs(words *sum, const int32_t *a, const int32_t *b)
{
#pragma GCC unroll 2
    for (slong i = 0; i < WORDS; i += 2)
    {
        words below = get_words(b - i - WORDS);
        words low = get_words(b - i);
        words high = get_words(b - i + WORDS);
        sum[0] = add_dots(add_dots(sum[0], a[i], low), a[i + WORDS], below);
        sum[1] = add_dots(add_dots(sum[1], a[i], high), a[i + WORDS], low);
    }
}

INLINE void convolve_words(slong from, slong width, const double *a, slong a_length,
                           const double *b, slong b_length, const gal_prime_field *field)
{
    int32_t *left = (int32_t *)(field->work + field->room);
    int32_t *right = (int32_t *)(field->work + 3 * field->room + ROW_BLOCK); /* after zeros */
    pack_pairs(left, a, a_length, 1, field);
    pack_pairs(right, b, b_length, -1, field);
    for (slong j = 0; j < width; j += ROW_BLOCK)
    {
        vec total[4] = {spread(0), spread(0), spread(0), spread(0)};
        slong end = FLINT_MIN(a_length, from + j + ROW_BLOCK);
        for (slong i = FLINT_MAX(0, from + j - b_length + 1); i < end;)
        {
            words sum[2] = {zero_words(), zero_words()};
            for (slong stop = FLINT_MIN(end, i + field->span); i < stop; i += ROW_BLOCK)
                add_pairs(sum, left + i, right + from + j - i);
            add_words(total, sum[0]);
            add_words(total + 2, sum[1]);
        }
        for (int t = 0; t < 4; t++)
            put(field->work + j + t * LANES, row_reduce(total[t], field));
    }
}

KERNEL void convolve(double *out, slong from, slong width, const double *a, slong a_length,
                     const double *b, slong b_length, const gal_prime_field *field)
{
    if (field->span > 0)
        convolve_words(from, width, a, a_length, b, b_length, field);
    else
        convolve_doubles(from, width, a, a_length, b, b_length, field);
    memcpy(out, field->work, (size_t)width * sizeof *out);
}
