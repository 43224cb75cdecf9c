/* Loaded with LD_PRELOAD, this makes a program see a processor that has AVX2 and nothing newer.
 *
 * Linux is asked to trap the CPUID instruction, and the handler answers in its place. That needs a processor
 * with `cpuid_fault` among the flags of /proc/cpuinfo.
 */
#define _GNU_SOURCE
#include <asm/prctl.h>
#include <cpuid.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

/* The bits of AVX-512, VNNI and AMX in leaf 7. */
#define NEWER_IN_EBX 0xdc230000u
#define NEWER_IN_ECX 0x00005842u
#define NEWER_IN_EDX 0x03c0010cu

static long allow_cpuid(int is_allowed) { return syscall(SYS_arch_prctl, ARCH_SET_CPUID, is_allowed); }

static void answer(int number, siginfo_t *info, void *context) {
    (void)info;
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    const unsigned char *code = (const unsigned char *)registers[REG_RIP];
    if (code[0] != 0x0f || code[1] != 0xa2) {
        /* This is a real fault, which happens again on return and then ends the program. */
        signal(number, SIG_DFL);
        return;
    }

    unsigned leaf = registers[REG_RAX], subleaf = registers[REG_RCX], eax, ebx, ecx, edx;
    allow_cpuid(1);
    __cpuid_count(leaf, subleaf, eax, ebx, ecx, edx);
    allow_cpuid(0);
    if (leaf == 7 && subleaf == 0) {
        ebx &= ~NEWER_IN_EBX;
        ecx &= ~NEWER_IN_ECX;
        edx &= ~NEWER_IN_EDX;
    } else if (leaf == 7) {
        eax = ebx = ecx = edx = 0;
    }
    registers[REG_RAX] = eax;
    registers[REG_RBX] = ebx;
    registers[REG_RCX] = ecx;
    registers[REG_RDX] = edx;
    registers[REG_RIP] += 2;
}

__attribute__((constructor)) static void start(void) {
    struct sigaction action = {.sa_sigaction = answer, .sa_flags = SA_SIGINFO};
    sigaction(SIGSEGV, &action, NULL);
    if (allow_cpuid(0) != 0) {
        perror("this processor cannot hide its features");
        exit(1);
    }
}
