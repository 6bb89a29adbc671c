#include "cli/run.h"

int main(int argc, char **argv)
{
    ss_process_start();
    return ss_main(argc, argv, NULL);
}
