/* galois-embed.c: the commands for the automorphisms of a field, and its embeddings in another. */
#include "api/api.h"
#include "fields/fields.h"

static void put_images(galois_value *result, const char *key, const gal_embeddings *list)
{
    galois_value *images = gal_put(result, key, GAL_LIST);
    for (const fmpq_poly_struct *h = list->image; images->integer < list->count; h++)
        gal_put_polynomial(images, NULL, h->coeffs, h->length, h->den, 'x');
}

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
    const fmpz_poly_struct *f = gal_input_either(context, input, gal_automorphisms_over_t);
    if (!f)
        return;
    gal_embeddings list;
    if (gal_find_embeddings(&list, f, f, &context->engine) == GAL_OK)
        put_images(result, "automorphisms", &list);
    gal_embeddings_clear(&list);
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

static bool read_source(fmpz_poly_t g, galois_context *context)
{
    const char *text = context->options.source;
    const fmpz_poly_struct *source = gal_input_polynomial(context, text ? text : "");
    if (source)
    {
        fmpz_poly_set(g, source);
        return true;
    }
    gal_prefix_failure(context, "G");
    return false;
}

static void embed(galois_value *result, const char *input, galois_context *context)
{
    if (gal_embed_over_t(result, input, context))
        return;
    fmpz_poly_t g;
    fmpz_poly_init(g);
    const fmpz_poly_struct *f =
        read_source(g, context) ? gal_input_polynomial(context, input) : NULL;
    gal_embeddings list = {0};
    if (f && gal_find_embeddings(&list, g, f, &context->engine) == GAL_OK)
    {
        put_images(result, "embeddings", &list);
        gal_put_boolean(result, "isomorphic", list.isomorphic);
    }
    gal_embeddings_clear(&list);
    fmpz_poly_clear(g);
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
