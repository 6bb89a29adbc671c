/* Ordinary lines by AVX2.
 *
 * A file has few shapes of line, a shape being what is left when all digits count as the same. The
 * portable parser reads the first line of each shape, and so remains the only judge of what is
 * ordinary. From it we learn a pattern that recognises that shape, and a shuffle that puts its
 * digits in fixed columns. The columns are then summed by multiply-add, four lines at a time.
 *
 * Where lines have one width, with numbers padded by spaces, a single shape serves them all, and
 * there is no need to look for line ends. */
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

/* A shape in which a digit may also be a space, if the byte before it is less than `after`. */
typedef struct {
    shape widest;
    int8_t after[LINE_BYTES];
    size_t length;
} padded_shape;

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
    return _bzhi_u32((uint32_t)_mm256_movemask_epi8(low), length) * 0x9e3779b1U >>
           (32 - SHAPE_BITS);
}

/* Not zero where a byte of the line is wrong for the shape. */
VECTOR static inline __m256i misfits(__m256i line, const shape *known)
{
    return _mm256_subs_epu8(_mm256_xor_si256(line, load(known->pattern)), load(known->leeway));
}

VECTOR static inline bool has_shape(__m256i line, const shape *known)
{
    const __m256i wrong = misfits(line, known);
    return _mm256_testz_si256(wrong, wrong);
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

VECTOR static inline __m256i sum_by_fours(__m256i columns)
{
    const __m256i digits = _mm256_and_si256(columns, _mm256_set1_epi8(0x0f));
    const __m256i pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
    return _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
}

/* The four numbers of each of two lines, as 32 bits each: the first two of each line in the low
 * half, and the last two in the high half. */
VECTOR static inline __m256i sum_columns(__m256i one, __m256i other)
{
    return _mm256_madd_epi16(_mm256_packus_epi32(sum_by_fours(one), sum_by_fours(other)),
                             _mm256_set1_epi32(1 << 16 | 10000));
}

VECTOR static inline __m256i times(__m256i low_halves, int64_t factor)
{
    return _mm256_mul_epu32(low_halves, _mm256_set1_epi64x(factor));
}

/* Writes four packets. The low four bits of a space are 0, so it counts as a zero. */
VECTOR static inline void store_packets(const __m256i *columns, int64_t *time_ns, uint32_t *size)
{
    const __m256i first = sum_columns(columns[0], columns[1]);
    const __m256i second = sum_columns(columns[2], columns[3]);
    const __m256i upper = _mm256_permute2x128_si256(first, second, 0x20);
    const __m256i lower = _mm256_permute2x128_si256(first, second, 0x31);
    /* The top number is below 400, and takes its 1e16 in two steps that fit 32 bits. */
    __m256i sum = times(times(upper, 4000000), 2500000000);
    sum = _mm256_add_epi64(sum, times(_mm256_srli_epi64(upper, 32), 100000000));
    sum = _mm256_add_epi64(sum, _mm256_and_si256(lower, _mm256_set1_epi64x(UINT32_MAX)));
    _mm256_storeu_si256((void *)time_ns, sum);
    const __m256 sizes = _mm256_castsi256_ps(lower);
    _mm_storeu_ps((void *)size,
                  _mm_shuffle_ps(_mm256_castps256_ps128(sizes), _mm256_extractf128_ps(sizes, 1),
                                 _MM_SHUFFLE(3, 1, 3, 1)));
}

VECTOR static void add_packets(ss_plain_work *work, const __m256i *columns, size_t count)
{
    int64_t *time_ns = work->time_ns + work->count;
    uint32_t *size = work->size + work->count;
    for (size_t i = 0; i < count; i += 4)
        store_packets(columns + i, time_ns + i, size + i);
    work->count += count;
}

/* Lets a number grow, up to `most` digits, into the spaces between `limit` and itself. */
static void pad_digits(padded_shape *made, const uint8_t *text, ss_digits *digits,
                       const uint8_t *limit, size_t most)
{
    if (digits->count == 0 || digits->count > most)
        return;
    while (digits->count < most && digits->first > limit && digits->first[-1] == ' ')
        *digits = (ss_digits){digits->first - 1, digits->count + 1};
    /* A space may not follow a digit of its number, nor be the last. */
    for (size_t i = 0; i + 1 < digits->count; i++)
        made->after[(size_t)(digits->first - text) + i] = i ? '0' : INT8_MAX;
}

static padded_shape padded_shape_of(const uint8_t *text, size_t length, ss_plain_line line)
{
    padded_shape made = {.length = length};
    memset(made.after, INT8_MIN, sizeof made.after);
    const uint8_t *after_separator = line.fraction_digits.first + line.fraction_digits.count + 1;
    pad_digits(&made, text, &line.whole_digits, text, SS_PLAIN_WHOLE_DIGITS - 1);
    pad_digits(&made, text, &line.size_digits, after_separator, SS_PLAIN_SIZE_DIGITS);
    made.widest = shape_of(text, length, &line);
    return made;
}

/* Adds lines from `at`, four at a time, for as long as they have the shape. Returns the end. */
VECTOR static size_t add_padded_lines(ss_plain_work *work, const padded_shape known, size_t at)
{
    const uint8_t *text = work->text + at;
    int64_t *time_ns = work->time_ns + work->count;
    uint32_t *size = work->size + work->count;
    const size_t most = (work->end - at) / known.length;
    size_t count = 0;
    for (; count + 4 <= most; count += 4) {
        __m256i columns[4];
        __m256i wrong = _mm256_setzero_si256();
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++, text += known.length) {
            const __m256i line = load(text);
            const __m256i padding =
                _mm256_and_si256(_mm256_cmpeq_epi8(line, _mm256_set1_epi8(' ')),
                                 _mm256_cmpgt_epi8(load(known.after), load(text - 1)));
            wrong =
                _mm256_or_si256(wrong, _mm256_andnot_si256(padding, misfits(line, &known.widest)));
            columns[i] = to_columns(text, &known.widest);
        }
        if (!_mm256_testz_si256(wrong, wrong))
            break;
        store_packets(columns, time_ns + count, size + count);
    }
    work->count += count;
    return at + count * known.length;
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

/* The lines of a piece of text. */
typedef struct {
    __m256i columns[PIECE_BYTES / SS_PLAIN_MIN_LINE_BYTES + SS_PLAIN_SPARE_PACKETS];
    uint32_t bounds[1 + PIECE_BYTES + ENDS_PER_STEP]; /* each start, and the end of the last */
    uint16_t slots[PIECE_BYTES];
    size_t count;
} piece;

/* Puts lines into columns, from `first` until one has a new shape, and returns how many. */
VECTOR static size_t arrange_lines(const shape_table *table, const uint8_t *text, piece *lines,
                                   size_t first)
{
    __m256i *columns = lines->columns;
    for (size_t i = first, count = lines->count; i < count; i++) {
        const uint8_t *start = text + lines->bounds[i];
        const shape *known = &table->slots[lines->slots[i]];
        if (__builtin_expect(!has_shape(load(start), known), 0) &&
            !(known = probe_further(table, lines->slots[i], load(start))))
            break;
        *columns++ = to_columns(start, known);
    }
    return (size_t)(columns - lines->columns);
}

VECTOR static void add_lines(ss_plain_work *work, piece *lines)
{
    const uint8_t *text = work->text;
    const uint32_t *bounds = lines->bounds;
    /* In a loop of its own, the hash's latency does not hold up the rest. */
    for (size_t i = 0, count = lines->count; i < count; i++)
        lines->slots[i] = (uint16_t)slot_of(load(text + bounds[i]), bounds[i + 1] - bounds[i]);
    for (size_t done = 0; done < lines->count; done++) {
        const size_t known = arrange_lines(work->memory, text, lines, done);
        add_packets(work, lines->columns, known);
        done += known;
        ss_plain_line line;
        size_t at = bounds[done];
        if (done < lines->count && ss_plain_add_line(work, &at, &line))
            learn(work->memory, text + bounds[done], bounds[done + 1] - bounds[done], &line);
    }
}

VECTOR static void parse(ss_plain_work *work)
{
    if (!((const shape_table *)work->memory)->ready)
        clear_table(work->memory);
    piece lines = {.count = 0};
    for (size_t at = work->begin; at < work->end;) {
        const size_t begin = at;
        const size_t end = work->end - at < PIECE_BYTES ? work->end : at + PIECE_BYTES;
        lines.bounds[0] = (uint32_t)begin;
        lines.count = find_line_ends(work->text, begin, end, lines.bounds + 1);
        add_lines(work, &lines);
        const size_t next = at = lines.bounds[lines.count];
        ss_plain_line line;
        if (at == work->end || !ss_plain_add_line(work, &at, &line))
            continue;
        const size_t length = at - next;
        if (length <= LINE_BYTES && next - begin == lines.count * length)
            at = add_padded_lines(work, padded_shape_of(work->text + next, length, line), at);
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
