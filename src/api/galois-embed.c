/* galois-embed.c: the commands for the automorphisms of a field, and its embeddings in another. */
#include "api/api.h"

static void write_images(gal_text *out, const galois_value *images, const char *noun,
                         const char *remark)
{
    gal_text_printf(out, "%ld %s%s%s\n", images->integer, noun, images->integer == 1 ? "" : "s",
                    remark);
    for (const galois_value *image = images->first; image; image = image->next)
        gal_text_printf(out, "  x -> %s\n", galois_string(image));
}

/* ---- Automorphisms ---- */

static void automorphisms(galois_value *result, const char *input, galois_context *context)
{
    const gal_base_field *base = gal_input_base_field(context, input);
    if (base)
        base->automorphisms(result, context);
}

static void write_automorphisms(gal_text *out, const galois_value *result,
                                const gal_options *options)
{
    (void)options;
    write_images(out, galois_get(result, "automorphisms"), "automorphism", "");
}

static const char *const AUTOMORPHISM_COLUMNS[] = {"automorphisms", NULL};

const gal_command gal_command_automorphisms = {automorphisms, write_automorphisms,
                                               .columns = AUTOMORPHISM_COLUMNS};

galois_status galois_automorphisms(galois_context *context, const char *polynomial)
{
    return gal_run(context, &gal_command_automorphisms, polynomial);
}

/* ---- Embeddings: the option "source" is G, and the input is F ---- */

static void embed(galois_value *result, const char *input, galois_context *context)
{
    const char *source = context->options.source ? context->options.source : "";
    gal_common_base_field(context, source, input)->embed(result, input, context);
}

static void write_embeddings(gal_text *out, const galois_value *result, const gal_options *options)
{
    (void)options;
    write_images(out, galois_get(result, "embeddings"), "embedding",
                 galois_integer(galois_get(result, "isomorphic")) ? "  isomorphic"
                                                                  : "  not isomorphic");
}

static const char *const EMBED_COLUMNS[] = {"isomorphic", "embeddings", NULL};

const gal_command gal_command_embed = {embed, write_embeddings, .columns = EMBED_COLUMNS};

galois_status galois_embed(galois_context *context, const char *g, const char *f)
{
    galois_set(context, "source", g ? g : "");
    return gal_run(context, &gal_command_embed, f);
}
