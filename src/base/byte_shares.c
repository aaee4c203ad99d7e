#include "base/byte_shares.h"

unsigned hf_usual_share(uint8_t byte) {
    static const uint8_t letters[26] = {50, 10, 24, 26, 80, 16, 13, 24, 48, 2,  5, 27, 17,
                                        48, 48, 17, 2,  45, 45, 60, 20, 8,  10, 5, 10, 2};
    if (byte >= 'a' && byte <= 'z')
        return letters[byte - 'a'];
    if (byte >= 'A' && byte <= 'Z')
        return 2 + letters[byte - 'A'] / 8U;
    if (byte >= 0xC2 && byte <= 0xED) /* a few lead bytes begin every letter of a script */
        return 150;
    if (byte >= 0x80 && byte <= 0xBF)
        return byte >= 0xB0 || byte <= 0x83 ? 20 : 8;
    switch (byte) {
    case 0:
    case ' ':
        return 170;
    case '\n':
    case '\t':
    case '_':
    case '0':
    case 0xFF:
        return 35;
    case '.':
    case ',':
    case '1':
        return 15;
    default:
        return byte < 0x80 && byte >= ' ' ? 6 : 3;
    }
}
