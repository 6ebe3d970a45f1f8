/* check.h: the assertion of the C tests. */
#ifndef GAL_TESTS_CHECK_H
#define GAL_TESTS_CHECK_H

#include <stdio.h>
#include <stdlib.h>

/* Ends the test unless the condition holds. The printf-style message names the failing input. */
#define CHECK(condition, ...)                                                                      \
    do                                                                                             \
    {                                                                                              \
        if (!(condition))                                                                          \
        {                                                                                          \
            printf("%s:%d: %s fails: ", __FILE__, __LINE__, #condition);                           \
            printf(__VA_ARGS__);                                                                   \
            printf("\n");                                                                          \
            exit(EXIT_FAILURE);                                                                    \
        }                                                                                          \
    } while (0)

#endif
