/* Ordinary lines by AVX2.
 *
 * A file has few shapes of line, a shape being what is left when all digits count as the same. The
 * portable parser reads the first line of each shape, and so remains the only judge of what is
 * ordinary. From it we learn a pattern that recognises that shape, and a shuffle that puts its
 * digits in fixed columns. The columns are then summed by multiply-add, four lines at a time. */
#include "trace/plain_kernel.h"

#if defined(__x86_64__)
#include <immintrin.h>
#include <string.h>

#define VECTOR __attribute__((target("avx2,bmi,bmi2,popcnt")))

#define LINE_BYTES 32 /* a longer line is left to the portable parser */
#define HALF_BYTES 16 /* a shuffle reaches no further */
#define ZERO_BYTE 0x80

/* The 32 columns are four numbers of eight digits: three for the nanoseconds, and the size. */
#define TIME_END_COLUMN 24
#define POINT_COLUMN (TIME_END_COLUMN - SS_PLAIN_FRACTION_DIGITS)

#define SHAPE_BITS 8
#define SHAPE_SLOTS (1 << SHAPE_BITS)
#define MAX_SHAPES (SHAPE_SLOTS / 2)

/* Text is taken in pieces whose line ends and columns stay in the first-level cache. */
#define PIECE_BYTES 2048
#define STEP_BYTES 64
#define ENDS_PER_STEP 5

/* A line has this shape if no byte, XORed with `pattern`, exceeds `leeway`. */
typedef struct {
    _Alignas(LINE_BYTES) uint8_t pattern[LINE_BYTES];
    uint8_t leeway[LINE_BYTES];
    uint8_t from_half[2][LINE_BYTES];
} shape;

/* A hash table with linear probing. */
typedef struct {
    shape slots[SHAPE_SLOTS];
    bool taken[SHAPE_SLOTS];
    size_t count;
    bool ready;
} shape_table;

_Static_assert(sizeof(shape_table) <= SS_PLAIN_MEMORY_BYTES, "the table must fit");

VECTOR static inline __m256i load(const void *bytes)
{
    return _mm256_loadu_si256(bytes);
}

/* Fibonacci hashing of where the bytes below '0' are, the LF among them. */
VECTOR static inline size_t slot_of(__m256i line, uint32_t length)
{
    const __m256i low = _mm256_cmpgt_epi8(_mm256_set1_epi8('0'), line);
    return _bzhi_u32((uint32_t)_mm256_movemask_epi8(low), length) * 0x9e3779b1U >> (32 - SHAPE_BITS);
}

VECTOR static inline bool has_shape(__m256i line, const shape *known)
{
    const __m256i excess =
        _mm256_subs_epu8(_mm256_xor_si256(line, load(known->pattern)), load(known->leeway));
    return _mm256_testz_si256(excess, excess);
}

VECTOR static inline __m256i to_columns(const uint8_t *text, const shape *known)
{
    const __m256i first = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)text));
    const __m256i second =
        _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)(text + HALF_BYTES)));
    return _mm256_or_si256(_mm256_shuffle_epi8(first, load(known->from_half[0])),
                           _mm256_shuffle_epi8(second, load(known->from_half[1])));
}

static void place_digits(shape *made, const uint8_t *text, ss_digits digits, size_t column)
{
    for (size_t i = 0; i < digits.count; i++) {
        const size_t at = (size_t)(digits.first - text) + i;
        made->pattern[at] = '0';
        made->leeway[at] = 9;
        made->from_half[at / HALF_BYTES][column + i] = at % HALF_BYTES;
    }
}

static shape shape_of(const uint8_t *text, size_t length, const ss_plain_line *line)
{
    shape made = {0};
    memcpy(made.pattern, text, length);
    memset(made.leeway + length, UINT8_MAX, LINE_BYTES - length);
    memset(made.from_half, ZERO_BYTE, sizeof made.from_half);
    place_digits(&made, text, line->whole_digits, POINT_COLUMN - line->whole_digits.count);
    place_digits(&made, text, line->fraction_digits, POINT_COLUMN);
    place_digits(&made, text, line->size_digits, LINE_BYTES - line->size_digits.count);
    /* Below 4e9 s, a time is within the limit and needs no check. */
    if (line->whole_digits.count == SS_PLAIN_WHOLE_DIGITS)
        made.leeway[line->whole_digits.first - text] = 3;
    return made;
}

/* An empty slot must match no line. Each wants 32 LFs, which only a blank line can start with,
 * except the slot that a blank line hashes to. */
VECTOR static void clear_table(shape_table *table)
{
    memset(table, 0, sizeof *table);
    const size_t blank = slot_of(_mm256_set1_epi8('\n'), 1);
    for (size_t i = 0; i < SHAPE_SLOTS; i++)
        memset(table->slots[i].pattern, i == blank ? '0' : '\n', LINE_BYTES);
    table->ready = true;
}

VECTOR static void learn(shape_table *table, const uint8_t *text, uint32_t length,
                         const ss_plain_line *line)
{
    if (length > LINE_BYTES)
        return;
    const shape made = shape_of(text, length, line);
    if (!has_shape(load(text), &made))
        return;
    if (table->count == MAX_SHAPES)
        clear_table(table);
    size_t slot = slot_of(load(text), length);
    while (table->taken[slot])
        slot = (slot + 1) % SHAPE_SLOTS;
    table->slots[slot] = made;
    table->taken[slot] = true;
    table->count++;
}

/* The shape of a line that is not in the first slot tried, or NULL. */
VECTOR static inline const shape *probe_further(const shape_table *table, size_t slot, __m256i line)
{
    for (; table->taken[slot]; slot = (slot + 1) % SHAPE_SLOTS)
        if (has_shape(line, &table->slots[slot]))
            return &table->slots[slot];
    return NULL;
}

/* The four numbers of each of two lines, as 32 bits each: the first two of each line in the low
 * half, and the last two in the high half. */
VECTOR static inline __m256i sum_columns(const __m256i *two)
{
    __m256i fours[2];
    for (size_t i = 0; i < 2; i++) {
        const __m256i digits = _mm256_and_si256(two[i], _mm256_set1_epi8(0x0f));
        const __m256i pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
        fours[i] = _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
    }
    return _mm256_madd_epi16(_mm256_packus_epi32(fours[0], fours[1]),
                             _mm256_set1_epi32(1 << 16 | 10000));
}

VECTOR static inline __m256i times(__m256i low_halves, int64_t factor)
{
    return _mm256_mul_epu32(low_halves, _mm256_set1_epi64x(factor));
}

VECTOR static void add_packets(ss_plain_work *work, const __m256i *columns, size_t count)
{
    int64_t *time_ns = work->time_ns + work->count;
    uint32_t *size = work->size + work->count;
    for (size_t i = 0; i < count; i += 4) {
        const __m256i first = sum_columns(columns + i);
        const __m256i second = sum_columns(columns + i + 2);
        const __m256i upper = _mm256_permute2x128_si256(first, second, 0x20);
        const __m256i lower = _mm256_permute2x128_si256(first, second, 0x31);
        /* The top number is below 400, and takes its 1e16 in two steps that fit 32 bits. */
        __m256i sum = times(times(upper, 4000000), 2500000000);
        sum = _mm256_add_epi64(sum, times(_mm256_srli_epi64(upper, 32), 100000000));
        sum = _mm256_add_epi64(sum, _mm256_and_si256(lower, _mm256_set1_epi64x(UINT32_MAX)));
        _mm256_storeu_si256((void *)(time_ns + i), sum);
        const __m256i sizes =
            _mm256_permutevar8x32_epi32(lower, _mm256_setr_epi32(1, 3, 5, 7, 0, 0, 0, 0));
        _mm_storeu_si128((void *)(size + i), _mm256_castsi256_si128(sizes));
    }
    work->count += count;
}

VECTOR static inline uint64_t line_feeds(const uint8_t *text)
{
    const __m256i feed = _mm256_set1_epi8('\n');
    const uint32_t low = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(load(text), feed));
    const uint32_t high = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(load(text + 32), feed));
    return (uint64_t)high << 32 | low;
}

/* Lists the offsets that follow each LF in text[begin, end). A fixed number are written at each
 * step, needed or not, to spare a branch that cannot be predicted (Langdale and Lemire, 2019). */
VECTOR static size_t find_line_ends(const uint8_t *text, size_t begin, size_t end, uint32_t *ends)
{
    uint32_t *next = ends;
    for (size_t at = begin; at < end; at += STEP_BYTES) {
        uint64_t feeds = line_feeds(text + at);
        if (__builtin_expect(end - at < STEP_BYTES, 0))
            feeds = _bzhi_u64(feeds, (uint32_t)(end - at));
        uint32_t *to = next;
        next += _mm_popcnt_u64(feeds);
        do {
#pragma GCC unroll 8
            for (size_t i = 0; i < ENDS_PER_STEP; i++, feeds = _blsr_u64(feeds))
                *(volatile uint32_t *)to++ = (uint32_t)(at + 1 + _tzcnt_u64(feeds));
        } while (feeds);
    }
    return (size_t)(next - ends);
}

/* Puts lines into columns until one has a new shape, and returns how many. `bounds` has their
 * starts, and the end of the last. */
VECTOR static size_t arrange_lines(const shape_table *table, const uint8_t *text,
                                   const uint32_t *bounds, size_t count, __m256i *columns)
{
    for (size_t i = 0; i < count; i++) {
        const uint8_t *start = text + bounds[i];
        const __m256i line = load(start);
        const size_t slot = slot_of(line, bounds[i + 1] - bounds[i]);
        const shape *known = &table->slots[slot];
        if (__builtin_expect(!has_shape(line, known), 0) &&
            !(known = probe_further(table, slot, line)))
            return i;
        columns[i] = to_columns(start, known);
    }
    return count;
}

VECTOR static void parse(ss_plain_work *work)
{
    shape_table *table = work->memory;
    if (!table->ready)
        clear_table(table);
    uint32_t bounds[1 + PIECE_BYTES + ENDS_PER_STEP] = {(uint32_t)work->begin};
    __m256i columns[PIECE_BYTES / SS_PLAIN_MIN_LINE_BYTES + SS_PLAIN_SPARE_PACKETS] = {0};
    for (size_t piece = work->begin; piece < work->end; piece += PIECE_BYTES) {
        const size_t end = work->end - piece < PIECE_BYTES ? work->end : piece + PIECE_BYTES;
        const size_t count = find_line_ends(work->text, piece, end, bounds + 1);
        for (size_t done = 0; done < count; done++) {
            const size_t known =
                arrange_lines(table, work->text, bounds + done, count - done, columns);
            add_packets(work, columns, known);
            done += known;
            ss_plain_line line;
            size_t at = bounds[done];
            if (done < count && ss_plain_add_line(work, &at, &line))
                learn(table, work->text + bounds[done], bounds[done + 1] - bounds[done], &line);
        }
        bounds[0] = bounds[count];
    }
}

ss_plain_kernel ss_plain_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") ? parse : NULL;
}

#else

ss_plain_kernel ss_plain_avx2(void)
{
    return NULL;
}

#endif
