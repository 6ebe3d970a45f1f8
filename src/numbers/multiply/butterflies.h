/* butterflies.h: the kernels of the transform. The lanes of a vector are residues modulo eight
   primes p < 2^50, so nothing moves between lanes until the Chinese remainder theorem is applied.

   Node j of the transform holds a polynomial modulo x^(2 h) - w^2, for the root w = root(j). Its
   children 2 j and 2 j + 1 hold it modulo x^h - w and x^h + w. Only the leaves that are needed are
   computed (van der Hoeven, The truncated Fourier transform and applications).

   Sizes are given in units of p. Sums are exact below 8. `reduce` leaves 1/2, as do the roots, and
   `times` leaves 1/2 + A/8 from a factor of size A <= 4 and one of size 1/2. */

typedef struct
{
    vec p, inverse;
} moduli;

INLINE vec at(const gal_point *x)
{
    return get(x->lane);
}

INLINE void set(gal_point *x, vec a)
{
    put(x->lane, a);
}

INLINE moduli moduli_of(const gal_tables *tables)
{
    return (moduli){at(&tables->p), at(&tables->inverse)};
}

INLINE vec reduce(vec a, moduli m)
{
    return mad_negated(sub(mad(a, m.inverse, spread(ROUNDER)), spread(ROUNDER)), m.p, a);
}

/* a b is high + low exactly. The quotient is below 2^51. It is off by 1/2 from rounding, and by
   2^-52 of its size from the errors in high and in 1 / p. */
INLINE vec times(vec a, vec b, moduli m)
{
    vec high = mul(a, b);
    return add(reduce(high, m), mul_sub(a, b, high));
}

INLINE vec root(slong j, const gal_tables *tables, moduli m)
{
    vec w = at(tables->root[0] + j % ROOTS);
    for (int level = 1; (j /= ROOTS) > 0; level++)
        w = reduce(times(w, at(tables->root[level] + j % ROOTS), m), m);
    return w;
}

/* -1 / root(j), which is the root at the mirrored place among those with j's highest bit. */
INLINE vec back_root(slong j, const gal_tables *tables, moduli m)
{
    if (j == 0)
        return spread(-1);
    return root(j ^ ((WORD(1) << (63 - __builtin_clzl((ulong)j))) - 1), tables, m);
}

/* ---- Forward: sizes stay below 5/2 ---- */

/* Two levels, on 4 q points. The sizes are 1/2 + 13/16 and 5/2 + 13/16 after the first. */
INLINE void forward_four(gal_point *x, slong q, slong j, const gal_tables *tables, moduli m)
{
    vec w = root(j, tables, m);
    vec left = root(2 * j, tables, m);
    vec right = root(2 * j + 1, tables, m);
    for (gal_point *end = x + q; x < end; x++)
    {
        vec a = reduce(at(x), m);
        vec b = at(x + q);
        vec c = times(at(x + 2 * q), w, m);
        vec d = times(at(x + 3 * q), w, m);
        vec e = times(add(b, d), left, m);
        vec f = times(sub(b, d), right, m);
        set(x, add(add(a, c), e));
        set(x + q, sub(add(a, c), e));
        set(x + 2 * q, add(sub(a, c), f));
        set(x + 3 * q, sub(sub(a, c), f));
    }
}

INLINE void forward_two(gal_point *x, slong h, slong count, vec w, moduli m)
{
    for (slong i = 0; i < count; i++)
    {
        vec a = reduce(at(x + i), m);
        vec b = times(at(x + h + i), w, m);
        set(x + i, add(a, b));
        set(x + h + i, sub(a, b));
    }
}

INLINE bool is_power_of_four(slong n)
{
    return __builtin_ctzl((ulong)n) % 2 == 0;
}

KERNEL void forward_whole(gal_point *x, slong n, slong j, const gal_tables *tables)
{
    moduli m = moduli_of(tables);
    slong parts = is_power_of_four(n) ? 4 : 2;
    if (parts == 4 && n <= CACHED_POINTS)
    {
        for (slong q = n / 4; q > 0; q /= 4, j *= 4)
            for (slong i = 0, node = j; i < n; i += 4 * q)
                forward_four(x + i, q, node++, tables, m);
        return;
    }
    if (parts == 4)
        forward_four(x, n / 4, j, tables, m);
    else
        forward_two(x, n / 2, n / 2, root(j, tables, m), m);
    for (slong i = 0; i < parts; i++)
        forward_whole(x + i * (n / parts), n / parts, parts * j + i, tables);
}

/* The first `wanted` leaves of node j, from its first `given` coefficients; the others are 0. */
KERNEL void forward(gal_point *x, slong n, slong j, slong given, slong wanted,
                    const gal_tables *tables)
{
    if (given == n && wanted == n)
    {
        forward_whole(x, n, j, tables);
        return;
    }
    moduli m = moduli_of(tables);
    slong h = n / 2;
    slong both = FLINT_MAX(given - h, 0);
    given -= both;
    forward_two(x, h, both, root(j, tables, m), m);
    if (wanted > h)
    {
        for (slong i = both; i < given; i++)
            set(x + h + i, at(x + i));
        forward(x + h, h, 2 * j + 1, given, wanted - h, tables);
    }
    forward(x, h, 2 * j, given, FLINT_MIN(wanted, h), tables);
}

/* ---- Backward: sizes stay below 1. A node of n points gets n times its coefficients. ---- */

INLINE void backward_four(gal_point *x, slong q, slong j, const gal_tables *tables, moduli m)
{
    vec w = back_root(j, tables, m);
    vec left = back_root(2 * j, tables, m);
    vec right = back_root(2 * j + 1, tables, m);
    for (gal_point *end = x + q; x < end; x++)
    {
        vec a = add(at(x), at(x + q));
        vec b = times(sub(at(x + q), at(x)), left, m);
        vec c = add(at(x + 2 * q), at(x + 3 * q));
        vec d = times(sub(at(x + 3 * q), at(x + 2 * q)), right, m);
        set(x, reduce(add(a, c), m));
        set(x + q, reduce(add(b, d), m));
        set(x + 2 * q, times(sub(c, a), w, m));
        set(x + 3 * q, times(sub(d, b), w, m));
    }
}

INLINE void backward_two(gal_point *x, slong h, slong count, vec w, moduli m)
{
    for (slong i = 0; i < count; i++)
    {
        vec a = at(x + i);
        vec b = at(x + h + i);
        set(x + i, reduce(add(a, b), m));
        set(x + h + i, times(sub(b, a), w, m));
    }
}

KERNEL void backward_whole(gal_point *x, slong n, slong j, const gal_tables *tables)
{
    moduli m = moduli_of(tables);
    slong parts = is_power_of_four(n) ? 4 : 2;
    if (parts == 4 && n <= CACHED_POINTS)
    {
        j *= n / 4;
        for (slong q = 1; q < n; q *= 4, j /= 4)
            for (slong i = 0, node = j; i < n; i += 4 * q)
                backward_four(x + i, q, node++, tables, m);
        return;
    }
    for (slong i = 0; i < parts; i++)
        backward_whole(x + i * (n / parts), n / parts, parts * j + i, tables);
    if (parts == 4)
        backward_four(x, n / 4, j, tables, m);
    else
        backward_two(x, n / 2, n / 2, back_root(j, tables, m), m);
}

/* The first `count` coefficients of node j, from as many leaves and the other coefficients, which
   stand in their places. */
KERNEL void backward(gal_point *x, slong n, slong j, slong count, const gal_tables *tables)
{
    if (count == n)
        backward_whole(x, n, j, tables);
    if (count == n || count == 0)
        return;
    moduli m = moduli_of(tables);
    vec w = root(j, tables, m);
    slong h = n / 2;
    if (count >= h)
    {
        backward_whole(x, h, 2 * j, tables);
        for (slong i = count - h; i < h; i++)
        {
            vec right = reduce(sub(at(x + i), times(at(x + h + i), w, m)), m);
            set(x + h + i, right);
            set(x + i, reduce(add(at(x + i), right), m));
        }
        backward(x + h, h, 2 * j + 1, count - h, tables);
        backward_two(x, h, count - h, back_root(j, tables, m), m);
        return;
    }
    for (slong i = count; i < h; i++)
        set(x + i, times(add(at(x + i), times(at(x + h + i), w, m)), at(&tables->half), m));
    backward(x, h, 2 * j, count, tables);
    for (slong i = 0; i < count; i++)
        set(x + i, reduce(sub(add(at(x + i), at(x + i)), times(at(x + h + i), w, m)), m));
}

/* ---- Products of transforms ---- */

KERNEL void keep(gal_point *out, const gal_point *a, const gal_transform *plan)
{
    moduli m = moduli_of(plan->tables);
    for (slong i = 0, points = plan->points; i < points; i++)
        set(out + i, reduce(at(a + i), m));
}

KERNEL void multiply(gal_point *out, const gal_point *a, const gal_point *b,
                     const gal_transform *plan)
{
    moduli m = moduli_of(plan->tables);
    for (slong i = 0, points = plan->points; i < points; i++)
        set(out + i, times(at(a + i), reduce(at(b + i), m), m));
}

/* A pass adds six products, each of size 9/16. */
KERNEL void dot(gal_point *out, const gal_point *a, const gal_point *b, slong count,
                const gal_transform *plan)
{
    moduli m = moduli_of(plan->tables);
    slong points = plan->points;
    for (slong first = 0; first < count; first += 6)
    {
        slong end = FLINT_MIN(first + 6, count) * points;
        for (slong i = 0; i < points; i++)
        {
            vec sum = first > 0 ? at(out + i) : spread(0);
            for (slong k = first * points + i; k < end; k += points)
                sum = add(sum, times(at(a + k), at(b + k), m));
            set(out + i, reduce(sum, m));
        }
    }
}

/* ---- From limbs and back. A point stands for a chunk of four digits. ---- */

/* The residues of the chunk that starts the 32 bytes. Their size is below 2. */
INLINE vec read_chunk(const unsigned char *bytes, int width, const gal_point *place, moduli m)
{
    vec sum = spread(0);
#pragma GCC unroll 4
    for (int t = 0; t < 4; t++)
    {
        uint64_t word = 0;
        memcpy(&word, bytes + t * width / 8, sizeof word);
        vec digit = spread((double)(int64_t)(word >> t * width % 8 & ((UWORD(1) << width) - 1)));
        sum = t == 0 ? digit : add(sum, times(digit, at(place + t), m));
    }
    return sum;
}

INLINE void load_at_width(gal_point *x, slong count, const mp_limb_t *a, slong limbs, int width,
                          const gal_tables *tables)
{
    moduli m = moduli_of(tables);
    const gal_point *place = tables->digits[width != WIDE_DIGIT].place;
    for (slong i = 0; i < count; i++)
    {
        slong left = 8 * limbs - i * (width / 2);
        if (left >= 32)
            set(x + i, read_chunk((const unsigned char *)a + i * (width / 2), width, place, m));
        else if (left > 0)
        {
            unsigned char last[32] = {0};
            memcpy(last, (const unsigned char *)a + i * (width / 2), (size_t)left);
            set(x + i, read_chunk(last, width, place, m));
        }
        else
            set(x + i, spread(0));
    }
}

KERNEL void load(gal_point *x, slong count, const mp_limb_t *a, slong limbs, bool negative,
                 const gal_transform *plan)
{
    if (plan->width == WIDE_DIGIT)
        load_at_width(x, count, a, limbs, WIDE_DIGIT, plan->tables);
    else
        load_at_width(x, count, a, limbs, NARROW_DIGIT, plan->tables);
    for (slong i = 0; negative && i < count; i++)
        set(x + i, sub(spread(0), at(x + i)));
}

/* Adding this rounds a number of at most 2^100 to a multiple of 2^49. */
#define HIGH_ROUNDER (ROUNDER * 0x1p49)

/* For the product M of the primes, the value of a point is the sum of the y_i M / p_i, minus the
   nearest multiple q M. As the value is below M / 3, doubles are precise enough to find q, which
   is put into y_0; then the sizes of the y_i add up to less than 8. Short loops let the processor
   work on several points at once. */
INLINE void find_factors(gal_point *y, const gal_point *x, slong count, vec scale,
                         const gal_tables *tables, moduli m)
{
    for (slong i = 0; i < count; i++)
        set(y + i, reduce(times(at(x + i), scale, m), m));
    for (slong i = 0; i < count; i++)
        y[i].lane[0] -= nearest(lane_sum(mul(at(y + i), m.inverse))) * tables->p.lane[0];
}

/* Each M / p_i is a vector of digits of at most 2^47. Digit t of the value is 2^49 high[t] +
   low[t], each offset by its rounder. */
INLINE void combine_cofactors(gal_point *high, gal_point *low, const gal_point *y,
                              const gal_point *cofactor)
{
    vec upper[2] = {spread(HIGH_ROUNDER), spread(HIGH_ROUNDER)};
    vec lower[2] = {spread(ROUNDER), spread(0)};
#pragma GCC unroll 8
    for (int i = 0; i < LANES; i++)
    {
        vec factor = spread(y->lane[i]);
        vec next = mad(factor, at(cofactor + i), upper[i % 2]);
        lower[i % 2] = add(lower[i % 2], mad(factor, at(cofactor + i), sub(upper[i % 2], next)));
        upper[i % 2] = next;
    }
    set(high, add(upper[0], sub(upper[1], spread(HIGH_ROUNDER))));
    set(low, add(lower[0], lower[1]));
}

INLINE int64_t unrounded(double a, double rounder)
{
    int64_t bits[2];
    memcpy(bits, &a, sizeof a);
    memcpy(bits + 1, &rounder, sizeof a);
    return bits[0] - bits[1];
}

/* Adds the digits of a point to the five that are pending, and takes off a chunk. */
INLINE void carry_chunk(uint64_t *chunk, int64_t *pending, const gal_point *high,
                        const gal_point *low, int width)
{
    int64_t column[LANES + 1] = {pending[0], pending[1], pending[2], pending[3], pending[4]};
#pragma GCC unroll 8
    for (int t = 0; t < LANES; t++)
    {
        column[t] += unrounded(low->lane[t], ROUNDER);
        column[t + 1] += unrounded(high->lane[t], HIGH_ROUNDER) * (1 << (49 - width));
    }
    uint64_t digit[4];
#pragma GCC unroll 4
    for (int t = 0; t < 4; t++)
    {
        digit[t] = (uint64_t)column[t] & ((UWORD(1) << width) - 1);
        column[t + 1] += column[t] >> width;
    }
#pragma GCC unroll 5
    for (int t = 0; t < 5; t++)
        pending[t] = column[t + 4];
    chunk[0] = digit[0] | digit[1] << width;
    chunk[1] = digit[1] >> (64 - width) | digit[2] << (2 * width - 64);
    chunk[2] = digit[2] >> (128 - 2 * width) | digit[3] << (3 * width - 128);
}

/* The vector work runs a batch ahead of the carries. */
INLINE void store_at_width(unsigned char *out, slong bytes, const gal_point *x, slong count,
                           int width, const gal_transform *plan)
{
    const gal_tables *tables = plan->tables;
    const gal_point *cofactor = tables->digits[width != WIDE_DIGIT].cofactor;
    moduli m = moduli_of(tables);
    vec scale = at(tables->scale + __builtin_ctzl((ulong)plan->size));
    int64_t pending[5] = {0};
    for (; bytes > 0; x += FLINT_MIN(count, BATCH), count -= FLINT_MIN(count, BATCH))
    {
        gal_point y[BATCH];
        gal_point high[BATCH];
        gal_point low[BATCH];
        slong batch = FLINT_MIN(BATCH, (bytes - 1) / (width / 2) + 1);
        find_factors(y, x, FLINT_MIN(batch, count), scale, tables, m);
        for (slong i = 0; i < batch; i++)
            if (i < count)
                combine_cofactors(high + i, low + i, y + i, cofactor);
            else
            {
                set(high + i, spread(HIGH_ROUNDER));
                set(low + i, spread(ROUNDER));
            }
        for (slong i = 0; i < batch; i++, bytes -= width / 2)
        {
            uint64_t chunk[3];
            carry_chunk(chunk, pending, high + i, low + i, width);
            if (bytes >= 24)
            {
                memcpy(out, chunk, 8);
                memcpy(out + 8, chunk + 1, 8);
                memcpy(out + 16, chunk + 2, 8);
                out += width / 2;
            }
            else
                for (slong t = 0; t < bytes; t++)
                    *out++ = (unsigned char)((t < 8    ? chunk[0]
                                              : t < 16 ? chunk[1]
                                                       : chunk[2]) >>
                                             t % 8 * 8);
        }
    }
}

KERNEL void store(mp_limb_t *out, slong limbs, const gal_point *x, slong count,
                  const gal_transform *plan)
{
    if (plan->width == WIDE_DIGIT)
        store_at_width((unsigned char *)out, 8 * limbs, x, count, WIDE_DIGIT, plan);
    else
        store_at_width((unsigned char *)out, 8 * limbs, x, count, NARROW_DIGIT, plan);
}
