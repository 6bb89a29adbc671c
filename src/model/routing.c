/* The traffic equations. */
#include "model/network.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

static bool has_exit(const double *row, size_t count)
{
    double staying = 0;
    for (size_t j = 0; j < count; j++)
        staying += row[j];
    return staying < 1 - SS_ROUTING_TOLERANCE;
}

/* The last node with no way to an exit, or `count`. With one, the equations are singular. */
static size_t find_trap(const double *routing, size_t count)
{
    bool leaves[SS_MAX_ROUTED_NODES] = {false};
    size_t found[SS_MAX_ROUTED_NODES];
    size_t found_count = 0;
    for (size_t i = 0; i < count; i++) {
        leaves[i] = has_exit(routing + i * count, count);
        if (leaves[i])
            found[found_count++] = i;
    }
    for (size_t next = 0; next < found_count; next++) {
        for (size_t i = 0; i < count; i++) {
            if (!leaves[i] && routing[i * count + found[next]] > 0) {
                leaves[i] = true;
                found[found_count++] = i;
            }
        }
    }
    for (size_t i = count; i-- > 0;)
        if (!leaves[i])
            return i;
    return count;
}

static selfsim_status solve(ss_node *nodes, size_t count, double *routing, const double *entering,
                            selfsim_error *error)
{
    gsl_matrix_view matrix = gsl_matrix_view_array(routing, count, count);
    gsl_matrix_transpose(&matrix.matrix);
    gsl_matrix_scale(&matrix.matrix, -1);
    gsl_matrix_add_diagonal(&matrix.matrix, 1);
    size_t order[SS_MAX_ROUTED_NODES];
    gsl_permutation permutation = {.size = count, .data = order};
    int sign = 0;
    gsl_linalg_LU_decomp(&matrix.matrix, &permutation, &sign);
    for (size_t i = 0; i < count; i++)
        if (!(routing[i * count + i] > 0))
            return SS_FAIL(error, SELFSIM_BAD_INPUT,
                           "routing: packets come back to \"%s\" too often to be counted",
                           nodes[i].name);
    double visits[SS_MAX_ROUTED_NODES];
    gsl_vector_const_view from = gsl_vector_const_view_array(entering, count);
    gsl_vector_view to = gsl_vector_view_array(visits, count);
    gsl_linalg_LU_solve(&matrix.matrix, &permutation, &from.vector, &to.vector);
    for (size_t i = 0; i < count; i++)
        nodes[i].visits = fmax(visits[i], 0);
    return SELFSIM_OK;
}

selfsim_status ss_solve_visits(ss_node *nodes, size_t count, double *routing,
                               const double *entering, selfsim_error *error)
{
    const size_t trap = find_trap(routing, count);
    if (trap < count)
        return SS_FAIL(error, SELFSIM_BAD_INPUT,
                       "routing: a packet at \"%s\" never leaves; in an open network the chances "
                       "from some station on its way must sum to less than 1",
                       nodes[trap].name);
    return solve(nodes, count, routing, entering, error);
}

selfsim_status ss_solve_cycle_visits(ss_node *nodes, size_t count, double *routing,
                                     selfsim_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (has_exit(routing + i * count, count))
            return SS_FAIL(error, SELFSIM_BAD_INPUT,
                           "routing: the chances from \"%s\" sum to less than 1, but nobody leaves "
                           "a closed network (write a third as \"1/3\")",
                           nodes[i].name);
        routing[i * count] = 0; /* to come back to the first node is to end the cycle */
    }
    const size_t trap = find_trap(routing, count);
    if (trap < count)
        return SS_FAIL(
            error, SELFSIM_BAD_INPUT,
            "routing: a customer at \"%s\" never comes back to \"%s\", the first station",
            nodes[trap].name, nodes[0].name);
    const double entering[SS_MAX_ROUTED_NODES] = {1};
    return solve(nodes, count, routing, entering, error);
}
