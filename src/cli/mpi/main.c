/* selfsim-mpi: the root runs the command as selfsim would, and has the other ranks do its reading.
 */
#include "cli/mpi/spread_bins.h"
#include "cli/mpi/spread_survey.h"
#include "cli/parse.h"
#include "cli/run.h"

#include <mpi.h>
#include <stdlib.h>

static ss_merged merged;

static selfsim_status run_across_ranks(const ss_command *command, ss_job *job, selfsim_error *error)
{
    static const ss_feeder feeder = {&merged, ss_feed_from_ranks};
    if (command == &ss_command_survey)
        return ss_survey(job, ss_dispatch_to_ranks, error);
    job->feeder = &feeder;
    return command->run(job, error);
}

static int direct(int argc, char *const *argv)
{
    const int exit_status = ss_main(argc, argv, ss_rank_count() > 1 ? run_across_ranks : NULL);
    for (int32_t rank = SS_ROOT + 1; rank < ss_rank_count(); rank++)
        ss_send(rank, SS_TAG_STOP, NULL, 0);
    ss_merged_clear(&merged);
    return exit_status;
}

static void serve(int argc, char *const *argv)
{
    const ss_command *command = NULL;
    ss_args args = {0};
    /* The root has the same words: if they are wrong, it says so and sends nothing but the stop. */
    const bool parsed = argc > 1 && ss_command_find(argv[1], &command, NULL) == SELFSIM_OK &&
                        ss_args_parse(command, argc, argv, &args, NULL) == SELFSIM_OK;
    for (bool stopped = false; !stopped;) {
        const ss_message order = ss_receive(SS_ROOT);
        stopped = order.tag == SS_TAG_STOP;
        if (!stopped && !parsed)
            MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
        if (order.tag == SS_TAG_SURVEY)
            ss_serve_survey(&args, &order);
        if (order.tag == SS_TAG_BIN)
            ss_serve_bins(&args, *(const bool *)order.bytes);
        free(order.bytes);
    }
    ss_args_free(&args);
}

int main(int argc, char **argv)
{
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    ss_process_start();
    /* mpirun gives each rank a pseudo-terminal, wherever its own output goes. */
    setenv("TERM", "dumb", 1);
    int exit_status = EXIT_SUCCESS;
    if (ss_rank() == SS_ROOT)
        exit_status = direct(argc, argv);
    else
        serve(argc, argv);
    MPI_Finalize();
    return exit_status;
}
