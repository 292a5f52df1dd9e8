/* replay LIBRARY: run each launch on the standard input, and write its arguments as they are afterwards.
   A launch is the worker's name, the number of threads, the number of arguments, and for each argument
   whether it is a buffer and its bytes. Numbers take 8 bytes, and bytes follow their count. */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t number(void) {
    int64_t value;
    if (fread(&value, sizeof value, 1, stdin) != 1) exit(0);
    return value;
}

static void* bytes(int64_t count) {
    void* data = calloc(count + 1, 1);
    if (!data || fread(data, 1, count, stdin) != (size_t)count) exit(2);
    return data;
}

int main(int count, char** names) {
    void* library = count == 2 ? dlopen(names[1], RTLD_NOW) : NULL;
    while (library) {
        void (*work)(void**, int, int*) = (void (*)(void**, int, int*))dlsym(library, bytes(number()));
        if (!work) break;
        int threads = number(), taken = 0, arguments = number();
        void *data[arguments], *pointers[arguments];
        int64_t sizes[arguments];
        for (int i = 0; i < arguments; ++i) {
            pointers[i] = number() ? &data[i] : NULL;
            data[i] = bytes(sizes[i] = number());
            if (!pointers[i]) pointers[i] = data[i];
        }
        work(pointers, threads, &taken);
        for (int i = 0; i < arguments; ++i) {
            fwrite(data[i], 1, sizes[i], stdout);
            free(data[i]);
        }
    }
    fprintf(stderr, "%s\n", dlerror());
    return 1;
}
