// Triangles of a soup, a few at a time, laid out so that the compiler turns a loop over them into vector instructions.
// Such a loop runs over the whole SHEAF, chooses by `either` and never by `if`, and calls only inline functions.
#ifndef STIPPLE_GEOM_SHEAF_H
#define STIPPLE_GEOM_SHEAF_H

#include "base/wide.h"
#include "geom/triangle.h"

enum { SHEAF = 32 };

typedef struct {
    double x[SHEAF], y[SHEAF], z[SHEAF];
} VecSheaf;

typedef struct {
    VecSheaf corner[3];
} Sheaf;

// How many of the items from `first` up to `end` go into one sheaf.
static inline size_t sheaf_count(size_t first, size_t end) {
    return end - first < SHEAF ? end - first : SHEAF;
}

LOOP Vec3 sheaf_vec(const VecSheaf *sheaf, size_t i) {
    return (Vec3){sheaf->x[i], sheaf->y[i], sheaf->z[i]};
}

LOOP void sheaf_set_vec(VecSheaf *sheaf, size_t i, Vec3 vec) {
    sheaf->x[i] = vec.x;
    sheaf->y[i] = vec.y;
    sheaf->z[i] = vec.z;
}

LOOP Triangle sheaf_triangle(const Sheaf *sheaf, size_t i) {
    return (Triangle){
        {sheaf_vec(&sheaf->corner[0], i), sheaf_vec(&sheaf->corner[1], i), sheaf_vec(&sheaf->corner[2], i)}};
}

// Loads from 1 to SHEAF triangles: those from `first` on, or those listed. The places left over hold no area.
void sheaf_load(Sheaf *sheaf, const Soup *soup, size_t first, size_t count);
void sheaf_gather(Sheaf *sheaf, const Soup *soup, const uint32_t *indices, size_t count);

#endif
