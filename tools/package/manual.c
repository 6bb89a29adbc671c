#include "manual.h"

#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    const char *kind = argc == 2 ? argv[1] : "";
    if (strcmp(kind, "1") == 0) {
        write_man_page();
    } else if (strcmp(kind, "bash") == 0) {
        write_bash_completion();
    } else if (strcmp(kind, "zsh") == 0) {
        write_zsh_completion();
    } else {
        fputs("Usage: manual 1|bash|zsh\n", stderr);
        return 2;
    }
    return fflush(stdout) != 0 || ferror(stdout);
}
