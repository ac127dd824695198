//! Converts a CIDv0 to and from base58. `cid.rs` is the only caller.
//!
//! Base58 treats the 34 bytes of a CIDv0 as one big-endian integer, and writes that integer in radix 58. The usual
//! algorithm passes over all the bytes once for each base58 digit. This one holds the integer as 32-bit words, called
//! limbs, and converts five digits in each pass, because 58^5 fits in 32 bits.
//!
//! With the `bs58` crate instead, a directory listing with CIDv0 links takes 3.8 times as many instructions to write,
//! and 2.6 times as many to read.

use core::array;

/// The length of a CIDv0 in bytes.
pub(super) const BYTES_LEN: usize = 34;
/// The length of a CIDv0 in base58. It never varies, because every CIDv0 starts with the same two bytes.
pub(super) const TEXT_LEN: usize = 46;

const ALPHABET: &[u8; 58] = b"123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
const NOT_A_SYMBOL: u8 = u8::MAX;
/// Maps each byte to its index in `ALPHABET`, or to `NOT_A_SYMBOL`.
const SYMBOL_VALUES: [u8; 256] = {
    let mut values = [NOT_A_SYMBOL; 256];
    let mut value = 0;
    while value < ALPHABET.len() {
        values[ALPHABET[value] as usize] = value as u8;
        value += 1;
    }
    values
};

const SYMBOLS_PER_PASS: usize = 5;
/// The number of 32-bit words that hold the 34 bytes of a CIDv0, the most significant word first.
const LIMB_COUNT: usize = 9;
/// The number of zero bytes that go before the 34 bytes of a CIDv0 to fill nine 32-bit words.
const PADDING_LEN: usize = 4 * LIMB_COUNT - BYTES_LEN;

/// Returns the base58 text of the CIDv0 in `bytes`.
pub(super) fn encode(bytes: &[u8; BYTES_LEN]) -> [u8; TEXT_LEN] {
    const DIVISOR: u64 = 58u64.pow(SYMBOLS_PER_PASS as u32);

    let mut padded = [[0; 4]; LIMB_COUNT];
    padded.as_flattened_mut()[PADDING_LEN..].copy_from_slice(bytes);
    let mut limbs = padded.map(u32::from_be_bytes);

    let mut text = [0; TEXT_LEN];
    for (pass, symbols) in text.rchunks_mut(SYMBOLS_PER_PASS).enumerate() {
        // Divide the big integer in `limbs` (32-bit words, most significant first) by 58^5, using long division. Each
        // earlier pass made the integer at least 29 bits shorter, so start after the words that must be zero by now.
        let mut remainder = 0;
        for limb in &mut limbs[pass * 29 / 32..] {
            let dividend = remainder << u32::BITS | u64::from(*limb);
            *limb = (dividend / DIVISOR) as u32;
            remainder = dividend % DIVISOR;
        }

        // `remainder` is below 58^5, so it holds five base58 digits. Write them from right to left.
        for symbol in symbols.iter_mut().rev() {
            *symbol = ALPHABET[(remainder % 58) as usize];
            remainder /= 58;
        }
    }
    text
}

/// Decodes 46 characters of base58, or returns `None` if one is not in the alphabet.
///
/// The result cannot overflow, because 58^46 is less than 256^34.
pub(super) fn decode(text: &[u8; TEXT_LEN]) -> Option<[u8; BYTES_LEN]> {
    let mut limbs = [0u32; LIMB_COUNT];
    for symbols in text.chunks(SYMBOLS_PER_PASS) {
        let mut symbols_value = 0;
        for &symbol in symbols {
            let value = SYMBOL_VALUES[usize::from(symbol)];
            if value == NOT_A_SYMBOL {
                return None;
            }
            symbols_value = symbols_value * 58 + u64::from(value);
        }

        // Append this group of base58 digits to the big integer in `limbs` (32-bit words, most significant first). That
        // is `limbs = limbs * multiplier + symbols_value`, computed by long multiplication.
        let multiplier = 58u64.pow(symbols.len() as u32);
        let mut carry = symbols_value;
        for limb in limbs.iter_mut().rev() {
            let product = u64::from(*limb) * multiplier + carry;
            *limb = product as u32;
            carry = product >> u32::BITS;
        }
    }

    let padded = limbs.map(u32::to_be_bytes);
    Some(array::from_fn(|index| padded.as_flattened()[PADDING_LEN + index]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_at_every_index_agrees_with_bs58() {
        for filler in [0, 0x5a, 0xff] {
            for index in 2..BYTES_LEN {
                for byte in 0..=u8::MAX {
                    let mut cid = [filler; BYTES_LEN];
                    cid[..2].copy_from_slice(&[0x12, 0x20]);
                    cid[index] = byte;
                    let mut text = encode(&cid);
                    assert_eq!(text, *bs58::encode(cid).into_vec());
                    assert_eq!(decode(&text), Some(cid));

                    // Overwrite one character of the text, which may make it invalid.
                    text[TEXT_LEN + 1 - index] = byte;
                    assert_eq!(decode(&text).map(Into::into), bs58::decode(text).into_vec().ok());
                }
            }
        }
    }
}
