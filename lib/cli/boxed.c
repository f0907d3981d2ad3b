#include "cli/boxed.h"

#include "base/spool.h"

static bool hold(void *context, const double *record, Error *error) {
    Boxed *const boxed = context;
    Header *const header = &boxed->filter->header;
    if (!record_is_modest(record, header->width) && !header_check_limits(header, record, error))
        return false;
    header->bounds = box_with(header->bounds, vec_load(record + POINT_AT));
    boxed->count++;
    output_bytes(&boxed->spool, record, header->width * sizeof *record);
    return output_good(&boxed->spool, error);
}

Sink boxed_begin(Boxed *boxed, Filter *filter) {
    *boxed = (Boxed){.filter = filter};
    if (box_is_empty(filter->header.bounds))
        return filter_write(filter);
    filter_check(filter, spool_open(&boxed->spool, &filter->error));
    return (Sink){.put = hold, .context = boxed};
}

void boxed_end(Boxed *boxed) {
    Filter *const filter = boxed->filter;
    if (box_is_empty(filter->header.bounds))
        return;
    filter_check(filter,
                 spool_replay(&boxed->spool, filter->header.width, boxed->count, filter_write(filter), &filter->error));
    output_abandon(&boxed->spool);
}
