/* progress.c: the progress bar, on standard error. */
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/cli.h"

#define BAR 20

void meter_init(meter *m, const call *c)
{
    bool terminal = isatty(STDERR_FILENO);
    double now = gal_now();
    *m = (meter){.on = terminal || c->progress,
                 .terminal = terminal,
                 .start = now,
                 .next = now + (c->progress ? 0 : 0.5)};
}

bool meter_due(const meter *m)
{
    return m->on && gal_now() >= m->next;
}

static void write_time(gal_text *text, double seconds)
{
    long whole = (long)seconds;
    gal_text_printf(text, "%ld:%02ld:%02ld", whole / 3600, whole / 60 % 60, whole % 60);
}

void meter_show(meter *m, long rows, double share, const char *note)
{
    double now = gal_now(), elapsed = now - m->start;
    m->next = now + (m->terminal ? 0.2 : 10);
    gal_text text = {0};
    if (share > 0 && share <= 1)
        gal_text_printf(&text, "[%-*.*s] %2d%%  ", BAR, (int)(BAR * share), "####################",
                        (int)(100 * share));
    gal_text_printf(&text, "%ld done in ", rows);
    write_time(&text, elapsed);
    if (share > 1e-6 && share < 1 && rows >= 10)
    {
        gal_write(&text, ", ");
        write_time(&text, elapsed * (1 - share) / share);
        gal_write(&text, " left");
    }
    gal_text_printf(&text, "%s%s", *note ? "  " : "", note);
    struct winsize size = {0};
    if (m->terminal)
    {
        int width = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
        (void)fprintf(stderr, "\r%.*s\033[K", width - 1, text.data);
        m->visible = true;
    }
    else
        complain("%s", text.data);
    gal_text_clear(&text);
}

void meter_hide(meter *m)
{
    if (m->visible)
        (void)fputs("\r\033[K", stderr);
    m->visible = false;
}
