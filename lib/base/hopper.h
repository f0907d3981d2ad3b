// Gathers records, to give them to a sink many at a time.
#ifndef STIPPLE_BASE_HOPPER_H
#define STIPPLE_BASE_HOPPER_H

#include "base/sink.h"

enum { HOPPER_VALUES = 1024 };

// Set the sink and the width, which is at most HOPPER_VALUES, and zero `used`. Flush it after the last record.
typedef struct {
    Sink sink;
    size_t width;
    size_t used;
    double values[HOPPER_VALUES];
} Hopper;

// Gives the sink what has been gathered.
bool hopper_flush(Hopper *hopper, Error *error);

// Room for the next record, which the caller fills; NULL if the sink has failed.
static inline double *hopper_add(Hopper *hopper, Error *error) {
    if (hopper->used + hopper->width > HOPPER_VALUES && !hopper_flush(hopper, error))
        return NULL;
    hopper->used += hopper->width;
    return hopper->values + hopper->used - hopper->width;
}

#endif
