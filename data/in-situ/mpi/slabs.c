/* Filters a field that is spread over MPI ranks, each of which holds a slab of a periodic square.
 *
 *   mpicc slabs.c -o slabs $(pkg-config --cflags --libs siac) -lm
 *   mpirun -n 3 ./slabs [BASIS]
 *
 * The data are values at "Gauss Nodes". If one rank names an unknown basis, all of them stop. */
#include <siac/filtering.h>

#include <limits.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 32, NODES = 2, SAMPLES = 4 };

static double exact(double x, double y) {
  const double turn = 2.0 * acos(-1.0);
  return sin(turn * x) * cos(turn * y);
}

/* What the operations need. */
typedef struct channel {
  MPI_Comm comm;
  int ranks;
  int* counts; /* [4][ranks]: the sizes and offsets of what is received, then of what is sent */
  void* gathered;
} channel;

/* An operation must not fail on one rank alone, so this ends the whole job. */
static void require(int holds) {
  if (!holds) {
    MPI_Abort(MPI_COMM_WORLD, 2);
    exit(2);
  }
}

static void* allocate(size_t bytes) {
  void* memory = calloc(bytes + 1, 1);
  require(memory != NULL);
  return memory;
}

/* MPI counts bytes in an int. */
static int narrow(size_t bytes) {
  require(bytes <= INT_MAX);
  return (int)bytes;
}

/* Puts the offsets after the sizes, and returns the total. */
static size_t lay_out(int* counts, int ranks) {
  size_t total = 0;
  for (int rank = 0; rank < ranks; ++rank) {
    counts[ranks + rank] = narrow(total);
    total += (size_t)counts[rank];
  }
  return total;
}

static int all_gather(const void* mine, size_t size, const void** all, size_t* total,
                      void* context) {
  channel* link = context;
  const int own = narrow(size);
  MPI_Allgather(&own, 1, MPI_INT, link->counts, 1, MPI_INT, link->comm);
  *total = lay_out(link->counts, link->ranks);
  free(link->gathered);
  *all = link->gathered = allocate(*total);
  return MPI_Allgatherv(mine, own, MPI_BYTE, link->gathered, link->counts,
                        link->counts + link->ranks, MPI_BYTE, link->comm);
}

static int all_to_all(const void* sent, const size_t* sent_sizes, void* received,
                      const size_t* received_sizes, void* context) {
  channel* link = context;
  int* in = link->counts;
  int* out = in + (size_t)2 * link->ranks;
  for (int rank = 0; rank < link->ranks; ++rank) {
    in[rank] = narrow(received_sizes[rank]);
    out[rank] = narrow(sent_sizes[rank]);
  }
  lay_out(in, link->ranks);
  lay_out(out, link->ranks);
  return MPI_Alltoallv(sent, out, out + link->ranks, MPI_BYTE, received, in, in + link->ranks,
                       MPI_BYTE, link->comm);
}

/* This one may be left out, but makes the other two rare and small on many ranks. */
static int send_and_receive(const void* sent, size_t size, int to, void* received, size_t room,
                            int from, void* context) {
  const channel* link = context;
  return MPI_Sendrecv(sent, narrow(size), MPI_BYTE, to, 0, received, narrow(room), MPI_BYTE, from,
                      0, link->comm, MPI_STATUS_IGNORE);
}

/* Stands in for a solver: adds this rank's rows of elements. `values` has room for all rows. */
static siac_status add_slab(siac_dataset* dataset, const siac_peers* peers, double* values,
                            siac_error* error) {
  const int first = peers->rank * N / peers->count;
  const int rows = (peers->rank + 1) * N / peers->count - first;
  const double nodes[NODES] = {0.5 - sqrt(1.0 / 12), 0.5 + sqrt(1.0 / 12)};
  for (int i = 0; i < rows * N * NODES * NODES; ++i) {
    const int element = i / (NODES * NODES);
    const int row = first + element / N;
    values[i] = exact((element % N + nodes[i % NODES]) / N, (row + nodes[i / NODES % NODES]) / N);
  }
  siac_grid grid = siac_grid_defaults();
  grid.dimension = 2;
  grid.elements[0] = N;
  grid.elements[1] = rows;
  grid.lower[1] = (double)first / N;
  grid.upper[1] = (double)(first + rows) / N;
  const siac_array array = siac_array_defaults("u", values, (int64_t)rows * N, NODES * NODES);
  const siac_status status = siac_dataset_add_grid(dataset, &grid, error);
  return status ? status : siac_dataset_add_array(dataset, &array, error);
}

/* The library cuts the mesh into boxes of its own, and each rank samples its box. */
static siac_status measure_part(siac_dataset* dataset, const siac_peers* peers, double* worst,
                                siac_error* error) {
  siac_box box;
  const int has_part = siac_dataset_part(dataset, peers->rank, peers->count, &box);
  for (int axis = 0; axis < 2; ++axis) {
    box.first[axis] *= SAMPLES;
    box.count[axis] = box.count[axis] * SAMPLES + 1;
  }
  double* samples = allocate((size_t)(box.count[0] * box.count[1]) * sizeof *samples);
  siac_outputs outputs = siac_outputs_defaults();
  outputs.value = samples;
  const siac_status status =
      siac_dataset_sample(dataset, 0, NULL, &box, has_part ? &outputs : NULL, NULL, error);
  for (int64_t j = 0; has_part && j < box.count[1]; ++j) {
    for (int64_t i = 0; i < box.count[0]; ++i) {
      const double x = (double)(box.first[0] + i) / (N * SAMPLES);
      const double y = (double)(box.first[1] + j) / (N * SAMPLES);
      *worst = fmax(*worst, fabs(samples[j * box.count[0] + i] - exact(x, y)));
    }
  }
  free(samples);
  return status;
}

int main(int argc, char** argv) {
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
  siac_peers peers = siac_peers_defaults();
  MPI_Comm_rank(MPI_COMM_WORLD, &peers.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &peers.count);
  channel link = {MPI_COMM_NULL, peers.count, allocate(sizeof(int[4]) * peers.count), NULL};
  MPI_Comm_dup(MPI_COMM_WORLD, &link.comm); /* so that no message meets one of the solver's */
  peers.share = all_gather;
  peers.exchange = all_to_all;
  peers.pass = send_and_receive;
  peers.context = &link;

  static double values[N * N * NODES * NODES];
  const char* basis = argc > 1 ? argv[1] : "Gauss Nodes";
  siac_input_options options = siac_input_options_defaults();
  options.periodic[0] = options.periodic[1] = 1;
  siac_dataset* dataset = NULL;
  siac_error error;
  double worst = 0.0;
  siac_status status = siac_dataset_create(&dataset, &error);
  status = status ? status : siac_dataset_set_peers(dataset, &peers, &error);
  status = status ? status : add_slab(dataset, &peers, values, &error);
  status = status ? status : siac_dataset_add_metadata(dataset, "SIAC_Basis", basis, &error);
  status = status ? status : siac_dataset_interpret(dataset, &options, NULL, &error);
  status = status ? status : measure_part(dataset, &peers, &worst, &error);
  /* The first four steps are taken alone, and the others must hear if one of them has failed. */
  status = siac_peers_agree(&peers, status, &error);

  MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  if (peers.rank == 0 && status) {
    (void)fprintf(stderr, "%s\n", error.message);
  } else if (peers.rank == 0) {
    printf("The largest error is %.12g\n", worst);
  }
  siac_dataset_destroy(dataset);
  free(link.counts);
  free(link.gathered);
  MPI_Comm_free(&link.comm);
  MPI_Finalize();
  return status != SIAC_OK;
}
