/* Constants of the normal law. */
#ifndef SS_CORE_NORMAL_H
#define SS_CORE_NORMAL_H

/* Its 97.5 % point: the standard errors either side of a 95 % interval. */
#define SS_Z95 1.959963984540054

#endif
