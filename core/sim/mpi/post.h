/* The messages between rank 0 and the others. One thread on each rank calls MPI, and never blocks in it:
 * MPI's own waiting would keep a core busy. Messages are raw structs, as every rank runs the same build. */
#ifndef SIM_MPI_POST_H
#define SIM_MPI_POST_H

#include "../cluster.h"

typedef enum {
    TAG_JOB,    /* to a rank: JSON text with the plan, the libraries and the resources */
    TAG_STOP,   /* to a rank: the job has ended */
    TAG_GRANT,  /* to a rank: a `grant` */
    TAG_QUIT,   /* to a rank, which answers in kind as its last message */
    TAG_REPORT, /* to rank 0: a `request`, and then maybe a block */
} tag;

typedef struct {
    uint64_t job, worker, wanted;
} request;

typedef struct {
    uint64_t job, worker, answer;
    claim claim;
} grant;

typedef struct {
    int rank;
    tag tag;
    size_t size;
    uint8_t *bytes; /* the receiver frees them */
} message;

/* Sends a copy of the two parts, one after the other. */
void post_send(int rank, tag kind, const void *first, size_t first_size, const void *second,
               size_t second_size);
bool post_receive(message *m);    /* false if nothing has come */
bool post_flush(void);            /* whether everything has been sent */
void *post_allocate(size_t size); /* zeroed; ends the job without memory */

/* serve.c: the life of a rank other than 0. */
void serve(void);

#endif
