/* row-list.h: lists of rows of n small numbers. All have one storage, and a type for each meaning
   of a row, so that the compiler tells them apart. Include perm.h, which includes this. */
#ifndef GAL_ROW_LIST_H
#define GAL_ROW_LIST_H

#include "base/base.h"

/* The storage, and the list for rows that have none of those meanings, such as keys. */
typedef struct
{
    int n, count, capacity;
    gal_pt *data;
} gal_row_list;

static inline gal_row_list gal_row_list_empty(int n)
{
    return (gal_row_list){.n = n};
}

static inline gal_pt *gal_row_list_at(const gal_row_list *list, int i)
{
    return list->data + (size_t)i * (size_t)list->n;
}

/* Appends a copy of row, or an unset row if it is NULL, and returns the new row. Earlier rows
   may move. */
gal_pt *gal_row_list_push(gal_row_list *list, const gal_pt *row);
void gal_row_list_append(gal_row_list *list, const gal_row_list *more);
void gal_row_list_clear(gal_row_list *list);

/* Defines the type T with the same fields, and the functions T_empty, T_at, T_push, T_append,
   T_clear and T_copy. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types. */
#define GAL_ROW_LIST(T)                                                                            \
    typedef union T                                                                                \
    {                                                                                              \
        struct                                                                                     \
        {                                                                                          \
            int n, count, capacity;                                                                \
            gal_pt *data;                                                                          \
        };                                                                                         \
        gal_row_list storage;                                                                      \
    } T;                                                                                           \
    static inline T T##_empty(int n)                                                               \
    {                                                                                              \
        return (T){.storage = {.n = n}};                                                           \
    }                                                                                              \
    static inline gal_pt *T##_at(const T *list, int i)                                             \
    {                                                                                              \
        return gal_row_list_at(&list->storage, i);                                                 \
    }                                                                                              \
    static inline gal_pt *T##_push(T *list, const gal_pt *row)                                     \
    {                                                                                              \
        return gal_row_list_push(&list->storage, row);                                             \
    }                                                                                              \
    static inline void T##_append(T *list, const T *more)                                          \
    {                                                                                              \
        gal_row_list_append(&list->storage, &more->storage);                                       \
    }                                                                                              \
    static inline void T##_clear(T *list)                                                          \
    {                                                                                              \
        gal_row_list_clear(&list->storage);                                                        \
    }                                                                                              \
    static inline T T##_copy(const T *list)                                                        \
    {                                                                                              \
        T copy = T##_empty(list->n);                                                               \
        T##_append(&copy, list);                                                                   \
        return copy;                                                                               \
    }                                                                                              \
    _Static_assert(sizeof(T) == sizeof(gal_row_list), "one storage")

/* A list of one borrowed row, which is neither changed nor cleared. */
#define GAL_ONE_ROW(T, row, n) ((T){.storage = {n, 1, 1, (gal_pt *)(row)}})

/* ---- Lists without repeats ---- */

/* A hash table of the rows of one list. A zeroed struct is empty. */
typedef struct
{
    int slots, *slot;
} gal_row_index;

/* The place of row, which is appended if it is new. */
int gal_row_index_add(gal_row_index *index, gal_row_list *list, const gal_pt *row);

/* The place of row, or -1. */
int gal_row_index_find(const gal_row_index *index, const gal_row_list *list, const gal_pt *row);
void gal_row_index_clear(gal_row_index *index);

/* Defines the type S, whose field `rows` is a list of type T, and the functions S_empty, S_add,
   S_find and S_clear. */
#define GAL_ROW_SET(S, T)                                                                          \
    typedef struct                                                                                 \
    {                                                                                              \
        T rows;                                                                                    \
        gal_row_index index;                                                                       \
    } S;                                                                                           \
    static inline S S##_empty(int n)                                                               \
    {                                                                                              \
        return (S){.rows = T##_empty(n)};                                                          \
    }                                                                                              \
    static inline int S##_add(S *set, const gal_pt *row)                                           \
    {                                                                                              \
        return gal_row_index_add(&set->index, (gal_row_list *)&set->rows, row);                    \
    }                                                                                              \
    static inline int S##_find(const S *set, const gal_pt *row)                                    \
    {                                                                                              \
        return gal_row_index_find(&set->index, (const gal_row_list *)&set->rows, row);             \
    }                                                                                              \
    static inline void S##_clear(S *set)                                                           \
    {                                                                                              \
        T##_clear(&set->rows);                                                                     \
        gal_row_index_clear(&set->index);                                                          \
    }                                                                                              \
    _Static_assert(sizeof(T) == sizeof(gal_row_list), "one storage")
/* NOLINTEND(bugprone-macro-parentheses) */

GAL_ROW_SET(gal_rowset, gal_row_list);

#endif
