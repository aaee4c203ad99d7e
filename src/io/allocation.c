#include "io/allocation.h"

#include "base/pages.h"

bool hf_enlarge(void *array_pointer, size_t *capacity, size_t needed, size_t item_size) {
    size_t larger = hf_max(hf_max(needed, 16), *capacity * 2);
    if (larger > SIZE_MAX / 2 / item_size)
        return false;
    void *array;
    memcpy(&array, array_pointer, sizeof array);
    void *moved = realloc(array, larger * item_size);
    if (!moved)
        return false;
    memcpy(array_pointer, &moved, sizeof moved);
    *capacity = larger;
    return true;
}

void *hf_new_array(size_t count, size_t item_size) {
    return calloc(hf_max(count, 1), item_size);
}

void *hf_new_large_array(size_t count, size_t item_size) {
    uint8_t *array = hf_new_array(count, item_size);
    if (array) {
        hf_ask_for_huge_pages(array, count * item_size);
        hf_prefault(array, count * item_size);
    }
    return array;
}

/* The buffer is aligned within a larger allocation, whose address lies just before it. */
void *hf_new_huge_buffer(size_t size) {
    size_t alignment = size >= HF_HUGE_PAGE ? HF_HUGE_PAGE : 64;
    if (size > SIZE_MAX / 2)
        return NULL;
    if (size > HF_HUGE_PAGE && size % HF_HUGE_PAGE > HF_HUGE_PAGE / 8)
        size += -size % HF_HUGE_PAGE; /* a huge page costs less than so many small ones */
    uint8_t *whole = malloc(sizeof whole + alignment + size);
    if (!whole)
        return NULL;
    uint8_t *buffer = whole + sizeof whole + -((uintptr_t)whole + sizeof whole) % alignment;
    memcpy(buffer - sizeof whole, &whole, sizeof whole);
    hf_ask_for_huge_pages(buffer, size);
    return buffer;
}

void hf_free_huge_buffer(void *buffer) {
    void *whole = NULL;
    if (buffer)
        memcpy(&whole, (uint8_t *)buffer - sizeof whole, sizeof whole);
    free(whole);
}

char *hf_new_string(const void *bytes, size_t n) {
    char *string = malloc(n + 1);
    if (!string)
        return NULL;
    if (n > 0)
        memcpy(string, bytes, n);
    string[n] = '\0';
    return string;
}
