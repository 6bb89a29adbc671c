#include "selfsim/status.h"

#include <stdio.h>

int main(void)
{
    return printf("selfsim %s\n", selfsim_version()) < 0;
}
