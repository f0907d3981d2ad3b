#include "cli/import.h"

#include "base/number.h"
#include "base/units.h"

// A part's longest side, in millimetres. Below the first it is more likely in metres, below the second in inches, and
// above the third in micrometres.
#define METRE_LIKE 0.5
#define INCH_LIKE 5.0
#define MICROMETRE_LIKE 5000.0

Option import_flip_option(Import *import) {
    return option_flag('f', "flip", &import->flip, "turn the surface inside out, so that its normals are inverted");
}

Option import_units_option(Import *import) {
    return option_unit('u', "units", &import->unit, "the file's unit of length: " UNIT_NAMES " (mm)");
}

static bool put_triangle(void *context, const double *record, Error *error) {
    Import *const import = context;
    double corners[TRI_WIDTH];
    Box box = import->box;
    for (int i = 0; i < 3; i++) {
        const Vec3 corner = vec_scale(vec_load(record + 3 * i), import->unit);
        box = box_with(box, corner);
        vec_store(corners + 3 * (import->flip && i ? 3 - i : i), corner);
    }
    import->box = box;
    return sink_put(import->stream, corners, error);
}

static bool take_unchanged(void *context, const double *records, size_t count) {
    Import *const import = context;
    if (!sink_offer(import->stream, records, count))
        return false;
    import->box = box_union(import->box, box_of_coordinates(records, 3 * count));
    return true;
}

Sink import_begin(Import *import, Filter *filter) {
    import->unit_given = import->unit > 0;
    if (!import->unit_given)
        import->unit = 1;
    import->filter = filter;
    import->box = box_empty();
    filter_header(filter, KIND_TRI);
    import->stream = filter_write(filter);
    return (Sink){put_triangle, import, import->unit == 1 && !import->flip ? take_unchanged : NULL};
}

static void hint_at_units(Filter *filter, double longest) {
    const char *const advice = longest < METRE_LIKE        ? "metres or inches, give --units m or --units in"
                               : longest < INCH_LIKE       ? "inches or metres, give --units in or --units m"
                               : longest > MICROMETRE_LIKE ? "micrometres, give --units um"
                                                           : NULL;
    if (advice)
        filter_note(filter, "%s: the part is %s mm long; if the file is in %s (--units mm if the size is right)",
                    filter->input.name, number_text(number_round_to(longest, longest < METRE_LIKE ? 6 : 3)).text,
                    advice);
}

int import_finish(Import *import) {
    Filter *const filter = import->filter;
    filter->input.line = 0; // what follows is about the whole file
    if (!box_is_empty(import->box)) {
        const Vec3 size = box_size(import->box);
        const double longest = vec_greatest(size);
        if (longest < NUMBER_GRID)
            filter_fail(filter, "all the triangles lie in one point; check --units, or export the part again");
        if (!import->unit_given)
            hint_at_units(filter, longest);
    }
    return filter_finish(filter, "the file holds no triangles; export it again, with the part or its faces selected");
}
