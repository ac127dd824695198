//! Base58 for the one length that a CIDv0 has, five symbols at a time.
//!
//! With `bs58`, "directory of CIDv0, to_vec" takes nearly four times as long.

use core::array;

pub(super) const BYTES_LEN: usize = 34;
pub(super) const TEXT_LEN: usize = 46;

const ALPHABET: &[u8; 58] = b"123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
const NO_SYMBOL: u8 = u8::MAX;
const VALUES: [u8; 256] = {
    let mut values = [NO_SYMBOL; 256];
    let mut value = 0;
    while value < ALPHABET.len() {
        values[ALPHABET[value] as usize] = value as u8;
        value += 1;
    }
    values
};
/// This many symbols fit in a limb.
const GROUP: usize = 5;
/// The number is held in limbs of 32 bits, the most significant first, after two bytes of padding.
const LIMBS: usize = 9;
const PADDING: usize = 4 * LIMBS - BYTES_LEN;

/// The text of a CIDv0, whose first byte makes it exactly `TEXT_LEN` symbols long.
pub(super) fn encode(bytes: &[u8; BYTES_LEN]) -> [u8; TEXT_LEN] {
    const RADIX: u64 = 58u64.pow(GROUP as u32);
    let mut padded = [[0; 4]; LIMBS];
    padded.as_flattened_mut()[PADDING..].copy_from_slice(bytes);
    let mut limbs = padded.map(u32::from_be_bytes);
    let mut text = [0; TEXT_LEN];
    for (round, symbols) in text.rchunks_mut(GROUP).enumerate() {
        let mut remainder = 0;
        // Each round takes 29 bits off the top.
        for limb in &mut limbs[round * 29 / 32..] {
            let dividend = remainder << 32 | u64::from(*limb);
            (*limb, remainder) = ((dividend / RADIX) as u32, dividend % RADIX);
        }
        for symbol in symbols.iter_mut().rev() {
            (*symbol, remainder) = (ALPHABET[(remainder % 58) as usize], remainder / 58);
        }
    }
    text
}

/// The number that `text` spells, which always fits, unless it has a foreign character.
pub(super) fn decode(text: &[u8; TEXT_LEN]) -> Option<[u8; BYTES_LEN]> {
    let mut limbs = [0u32; LIMBS];
    for symbols in text.chunks(GROUP) {
        let mut values = symbols.iter().map(|&symbol| VALUES[usize::from(symbol)]);
        let mut carry = values.try_fold(0, |sum, value| (value != NO_SYMBOL).then(|| sum * 58 + u64::from(value)))?;
        let radix = 58u64.pow(symbols.len() as u32);
        for limb in limbs.iter_mut().rev() {
            let product = u64::from(*limb) * radix + carry;
            (*limb, carry) = (product as u32, product >> 32);
        }
    }
    let padded = limbs.map(u32::to_be_bytes);
    Some(array::from_fn(|index| padded.as_flattened()[PADDING + index]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_at_every_place_agrees_with_bs58() {
        for (filler, place) in [0, 0x5a, 0xff].into_iter().flat_map(|filler| (2..BYTES_LEN).map(move |at| (filler, at)))
        {
            for byte in 0..=u8::MAX {
                let mut cid = [filler; BYTES_LEN];
                (cid[0], cid[1], cid[place]) = (0x12, 0x20, byte);
                let mut text = encode(&cid);
                assert_eq!(text, *bs58::encode(cid).into_vec());
                assert_eq!(decode(&text), Some(cid));

                text[TEXT_LEN + 1 - place] = byte;
                assert_eq!(decode(&text).map(Into::into), bs58::decode(text).into_vec().ok());
            }
        }
    }
}
