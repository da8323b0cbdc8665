# Builds packets forever. The DMA controller gathers each one from three fragments of a pool of random
# words. The processor then checks the copy, adds it to a running CRC-32 and stirs the pool.

.equ UART,              0x10000000      # write a byte to send it; reads 1 while busy
.equ DMA,               0x20000000
.equ DMA_SOURCE,        0
.equ DMA_DESTINATION,   4
.equ DMA_SUBMIT,        8
.equ DMA_STATUS,        12
.equ DMA_IDLE,          1               # a bit of DMA_STATUS
.equ LEDS,              0x30000000
.equ LED_PROGRESS,      0x7f            # the low bits of the packet count
.equ LED_ERROR,         0x80            # stays on after a corrupt packet

.equ STACK_TOP,         0x1000
.equ SEED,              4
.equ CRC_POLYNOMIAL,    0xedb88320
.equ CRC_ENTRIES,       16              # one for each value of four bits
.equ REPORT_EVERY,      16              # packets; a power of two, as are the next three
.equ LONGEST_FRAGMENT,  64              # words
.equ FRAGMENT_STARTS,   64              # a fragment starts in the first so many words of the pool
.equ LONGEST_PAUSE,     4               # polls of DMA_STATUS
.equ POOL_BYTES,        512
.equ PACKET_BYTES,      768
.equ STIR_BYTES,        64

.equ FRAGMENT_SOURCE,      0            # the fields of an entry in `fragments`
.equ FRAGMENT_DESTINATION, 4
.equ FRAGMENT_WORDS,       8
.equ FRAGMENT_PAUSE,       10
.equ FRAGMENT_SIZE,        12
.equ FRAGMENTS_BYTES,      36

# Registers that live for the whole run:
#   s0  random state    s1  packets built    s2  running CRC    s3  LED_ERROR or 0    s4  end of the packet
# Routines may change any other register.

start:
        li      sp, STACK_TOP
        li      s0, SEED
        li      s1, 0
        li      s2, -1
        li      s3, 0
        la      a0, banner
        call    print_text
        call    build_crc_table
        la      a0, pool
        li      a1, POOL_BYTES
        call    fill_random

next_packet:
        call    plan_fragments
        call    gather_fragments
        call    verify_fragments
        beqz    a0, packet_checked
        li      s3, LED_ERROR
        call    show_leds
        la      a0, corrupt_text
        mv      a1, s1
        call    print_line
packet_checked:
        call    add_packet_to_crc
        call    stir_pool
        addi    s1, s1, 1
        call    show_leds
        andi    t0, s1, REPORT_EVERY - 1
        bnez    t0, next_packet
        la      a0, crc_text
        not     a1, s2
        call    print_line
        j       next_packet

# Chooses each fragment's source, length and pause, and lays the fragments end to end in the packet.
plan_fragments:
        mv      s11, ra
        la      s4, packet
        la      t1, fragments
        addi    t2, t1, FRAGMENTS_BYTES
        la      t3, pool
plan_next:
        call    random
        andi    t0, s0, FRAGMENT_STARTS - 1
        slli    t0, t0, 2
        add     t0, t0, t3
        sw      t0, FRAGMENT_SOURCE(t1)
        sw      s4, FRAGMENT_DESTINATION(t1)
        srli    t0, s0, 8
        andi    t0, t0, LONGEST_FRAGMENT - 1
        addi    t0, t0, 1
        sh      t0, FRAGMENT_WORDS(t1)
        slli    t0, t0, 2
        add     s4, s4, t0
        srli    t0, s0, 16
        andi    t0, t0, LONGEST_PAUSE - 1
        sh      t0, FRAGMENT_PAUSE(t1)
        addi    t1, t1, FRAGMENT_SIZE
        bltu    t1, t2, plan_next
        jr      s11

# Submits a descriptor for each fragment, then waits until the controller is idle.
# A pause before each stands for other work, and ends early if the controller has nothing to do.
# The queue holds four descriptors, so it never fills.
gather_fragments:
        li      t3, DMA
        la      t1, fragments
        addi    t2, t1, FRAGMENTS_BYTES
gather_next:
        lhu     t4, FRAGMENT_PAUSE(t1)
gather_pause:
        lw      t0, DMA_STATUS(t3)
        andi    t0, t0, DMA_IDLE
        bnez    t0, gather_submit
        addi    t4, t4, -1
        bgez    t4, gather_pause
gather_submit:
        lw      t0, FRAGMENT_SOURCE(t1)
        sw      t0, DMA_SOURCE(t3)
        lw      t0, FRAGMENT_DESTINATION(t1)
        sw      t0, DMA_DESTINATION(t3)
        lhu     t0, FRAGMENT_WORDS(t1)
        sw      t0, DMA_SUBMIT(t3)
        addi    t1, t1, FRAGMENT_SIZE
        bltu    t1, t2, gather_next
gather_wait:
        lw      t0, DMA_STATUS(t3)
        andi    t0, t0, DMA_IDLE
        beqz    t0, gather_wait
        ret

# Compares each fragment with its copy, newest first. Returns a0 = 0 if all are equal.
verify_fragments:
        la      t2, fragments
        addi    t1, t2, FRAGMENTS_BYTES - FRAGMENT_SIZE
verify_next:
        lw      t3, FRAGMENT_SOURCE(t1)
        lw      t4, FRAGMENT_DESTINATION(t1)
        lhu     t5, FRAGMENT_WORDS(t1)
verify_word:
        lw      t0, 0(t3)
        lw      a0, 0(t4)
        sub     a0, a0, t0
        bnez    a0, verify_done
        addi    t3, t3, 4
        addi    t4, t4, 4
        addi    t5, t5, -1
        bnez    t5, verify_word
        addi    t1, t1, -FRAGMENT_SIZE
        bgeu    t1, t2, verify_next
verify_done:
        ret

build_crc_table:
        la      t1, crc_table
        li      t2, 0
        li      t5, CRC_POLYNOMIAL
        li      t6, CRC_ENTRIES
table_entry:
        mv      t3, t2
        li      t4, 4                   # bits to divide
table_bit:
        slli    t0, t3, 31
        srai    t0, t0, 31              # all ones if the low bit is set
        and     t0, t0, t5
        srli    t3, t3, 1
        xor     t3, t3, t0
        addi    t4, t4, -1
        bnez    t4, table_bit
        sw      t3, 0(t1)
        addi    t1, t1, 4
        addi    t2, t2, 1
        blt     t2, t6, table_entry
        ret

# Takes each byte in two steps of four bits.
add_packet_to_crc:
        la      t1, packet
        la      t2, crc_table
crc_byte:
        lbu     t0, 0(t1)
        xor     s2, s2, t0
        andi    t0, s2, CRC_ENTRIES - 1
        slli    t0, t0, 2
        add     t0, t0, t2
        lw      t0, 0(t0)
        srli    s2, s2, 4
        xor     s2, s2, t0
        andi    t0, s2, CRC_ENTRIES - 1
        slli    t0, t0, 2
        add     t0, t0, t2
        lw      t0, 0(t0)
        srli    s2, s2, 4
        xor     s2, s2, t0
        addi    t1, t1, 1
        bltu    t1, s4, crc_byte
        ret

# Replaces one block of the pool, a different one after each packet.
stir_pool:
        slli    t0, s1, 6               # times STIR_BYTES
        andi    t0, t0, POOL_BYTES - 1
        la      a0, pool
        add     a0, a0, t0
        li      a1, STIR_BYTES
        j       fill_random

# Fills a1 bytes at a0 with random words.
fill_random:
        mv      s11, ra
        add     a1, a1, a0
fill_word:
        call    random
        sw      s0, 0(a0)
        addi    a0, a0, 4
        bltu    a0, a1, fill_word
        jr      s11

# Advances s0 by Marsaglia's 32-bit xorshift. Changes only t0 besides.
random:
        slli    t0, s0, 13
        xor     s0, s0, t0
        srli    t0, s0, 17
        xor     s0, s0, t0
        slli    t0, s0, 5
        xor     s0, s0, t0
        ret

show_leds:
        andi    t0, s1, LED_PROGRESS
        or      t0, t0, s3
        li      t1, LEDS
        sb      t0, 0(t1)
        ret

# Prints the text at a0, then a1 as eight hex digits, then a new line.
print_line:
        addi    sp, sp, -4
        sw      ra, 0(sp)
        call    print_text
        la      t3, hex_digits
        li      t4, 28                  # the position of the top digit
print_digit:
        srl     t0, a1, t4
        andi    t0, t0, 0xf
        add     t0, t0, t3
        lbu     a2, 0(t0)
        call    print_character
        addi    t4, t4, -4
        bgez    t4, print_digit
        lw      ra, 0(sp)
        addi    sp, sp, 4
        la      a0, new_line
        j       print_text

# Prints the text at a0, up to its zero byte.
print_text:
        mv      s11, ra
print_next:
        lbu     a2, 0(a0)
        beqz    a2, print_done
        call    print_character
        addi    a0, a0, 1
        j       print_next
print_done:
        jr      s11

# Sends the byte in a2. Changes only t0 and t1.
print_character:
        li      t1, UART
print_wait:
        lw      t0, 0(t1)
        bnez    t0, print_wait
        sb      a2, 0(t1)
        ret

banner:         .asciz  "Overscope RV32I\n"
crc_text:       .asciz  "crc "
corrupt_text:   .asciz  "CORRUPT packet "
new_line:       .asciz  "\n"
hex_digits:     .asciz  "0123456789abcdef"

                .balign 4
crc_table:      .space  CRC_ENTRIES * 4
fragments:      .space  FRAGMENTS_BYTES
pool:           .space  POOL_BYTES
packet:         .space  PACKET_BYTES
