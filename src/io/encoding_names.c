#include "io/encoding_names.h"

#define NAME(name, others)                                                                         \
    { .converter = (name), .spellings = " " others " " }
#define PAIRS(name, lone_0x80, least_lead, others)                                                 \
    {                                                                                              \
        .converter = (name), .spellings = " " others " ", .pairs = { lone_0x80, least_lead }       \
    }

/* The spellings are those of browsers, of Python and of iconv. */
static const hf_encoding_name NAMES[] = {
    NAME("UTF-8", "utf8 utf8sig utf u8 cp65001 unicode11utf8 unicode20utf8 xunicode20utf8 "
                  "utf8ucs2 utf8ucs4"),
    NAME("UTF-16LE", "utf16le utf16 u16 ucs2 ucs2le unicode csunicode unicodefeff unicodelittle "
                     "unicodelittleunmarked iso10646ucs2 cp1200"),
    NAME("UTF-16BE", "utf16be ucs2be unicodefffe unicodebig unicodebigunmarked cp1201"),
    NAME("UTF-32LE", "utf32le utf32 u32 ucs4le wchart"),
    NAME("UTF-32BE", "utf32be ucs4 ucs4be csucs4 iso10646 iso10646ucs4"),

    NAME("windows-1252", "windows1252 cp1252 xcp1252 1252 latin1 latin l1 iso88591 iso885911987 "
                         "88591 8859 iso8859 isoir100 csisolatin1 cp819 ibm819"),
    {"windows-1252",
     " ascii usascii us 646 ansix341968 ansix341986 csascii cp367 ibm367 iso646us isoir6 ",
     .means_ascii = true},
    NAME("windows-1254", "windows1254 cp1254 xcp1254 1254 latin5 l5 iso88599 iso885991989 88599 "
                         "isoir148 csisolatin5"),
    NAME("windows-874",
         "windows874 cp874 dos874 874 tis620 tis6200 tis62025290 tis62025291 tis62025330 thai "
         "iso885911 iso8859112001 isoir166"),
    NAME("windows-1250", "windows1250 cp1250 xcp1250 1250"),
    NAME("windows-1251", "windows1251 cp1251 xcp1251 1251"),
    NAME("windows-1253", "windows1253 cp1253 xcp1253 1253"),
    NAME("windows-1255", "windows1255 cp1255 xcp1255 1255"),
    NAME("windows-1256", "windows1256 cp1256 xcp1256 1256"),
    NAME("windows-1257", "windows1257 cp1257 xcp1257 1257"),
    NAME("windows-1258", "windows1258 cp1258 xcp1258 1258"),
    NAME("ISO-8859-6", "iso88596e iso88596i csiso88596e csiso88596i"),
    NAME("ISO-8859-7", "suneugreek"),
    NAME("ISO-8859-8", "iso88598e iso88598i csiso88598e csiso88598i visual logical"),
    NAME("ISO-8859-15", "l9 latin9 csisolatin9"),
    NAME("ISO-8859-16", "iso8859162001"),
    NAME("KOI8-R", "koi"),
    NAME("macos-0_2-10.2", "macintosh mac macroman xmacroman csmacintosh"),
    NAME("macos-7_3-10.2", "maccyrillic xmaccyrillic xmacukrainian"),
    NAME("MAC-CENTRALEUROPE", "maclatin2 maccenteuro maccentraleurope"),
    NAME("macos-6_2-10.4", "macgreek"),
    NAME("macos-35-10.2", "macturkish"),
    NAME("RK1048", "kz1048 strk10482002"),
    NAME("PT154", "ptcp154 csptcp154 cp154 cyrillicasian"),
    NAME("CP1125", "1125 ibm1125 cp866u"),
    NAME("IBM1140", "cp1140 1140"),
    NAME("IBM273", "273"),
    NAME("IBM037", "ibm039"),
    NAME("IBM858", "csibm858"),
    NAME("HP-ROMAN8", "cp1051 ibm1051"),

    PAIRS("windows-31j", 0x80, 0x81,
          "shiftjis sjis xsjis csshiftjis mskanji windows31j cswindows31j cp932 ms932 932 sjiswin "
          "sjisopen xmacjapanese"),
    PAIRS("EUC-JP", 0, 0x8E, "eucjp xeucjp ujis cseucpkdfmtjapanese"),
    PAIRS("windows-949", 0, 0x81,
          "euckr cseuckr windows949 cp949 ms949 mscp949 949 uhc korean ksc5601 ksc56011987 "
          "ksc56011989 csksc56011987 ksx1001 isoir149 xmackorean"),
    PAIRS("GB18030", 0x20AC, 0x81,
          "gb18030 gb180302000 gbk xgbk cp936 ms936 windows936 936 gb2312 csgb2312 gb231280 "
          "gb23121980 chinese euccn eucgb2312cn cngb isoir58 csiso58gb231280 xmacsimpchinese"),
    PAIRS("Big5-HKSCS", 0, 0x87,
          "big5 big5hkscs hkscs big5tw bigfive cnbig5 csbig5 xxbig5 xmactradchinese"),
    PAIRS("windows-950", 0, 0x81, "windows950 cp950 ms950 950"),
    NAME("SHIFT_JISX0213", "shiftjisx0213 sjisx0213 shiftjis2004 sjis2004"),
    NAME("EUC-JISX0213", "eucjisx0213 eucjis2004 jisx0213"),
    NAME("ISO-2022-JP", "iso2022jp csiso2022jp"),
    NAME("ISO-2022-JP-3", "iso2022jp3 iso2022jp2004"),
    NAME("ISO-2022-JP-1", "iso2022jpext"),
    NAME("JOHAB", "ms1361"),
    NAME("HZ", "hzgb"),
    NAME("UTF-7", "u7"),
};

const hf_encoding_name *hf_look_up_encoding(const char *name) {
    char key[40] = " ";
    size_t size = 1;
    for (; *name && size + 2 < sizeof key; name++)
        if ((*name >= '0' && *name <= '9') || hf_is_ascii_letter((uint8_t)*name))
            key[size++] = (char)hf_ascii_lower((uint8_t)*name);
    key[size] = ' ';
    for (size_t i = 0; i < HF_COUNT_OF(NAMES) && !*name; i++)
        if (strstr(NAMES[i].spellings, key))
            return &NAMES[i];
    return NULL;
}
