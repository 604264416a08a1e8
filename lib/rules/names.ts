// Written by `npm run docs:rules` from the entries in lib/rules. Do not edit.

/** The rules that every entry has, separated by spaces. A rule's other names follow its own, after slashes. */
export const BASIC_NAMES: string =
  'accepted accepted_if alpha alpha_dash alpha_num array array_keys ascii at_least_one_of at_most_one_of bail base64 between bigint boolean/bool confirmed contains decimal declined declined_if default different digits digits_between distinct doesnt_contain doesnt_end_with doesnt_start_with email ends_with enum exactly_one_of exclude exclude_if exclude_unless exclude_with exclude_without filled gt gte hex_color in/allowed in_array in_array_keys integer/int json list lowercase lt lte max max_digits min min_digits missing missing_if missing_unless missing_with missing_with_all multiple_of normalize not_in not_regex nullable numeric object/map parse_json password present present_if present_unless present_with present_with_all prohibited prohibited_if prohibited_if_accepted prohibited_if_declined prohibited_unless prohibits regex required required_array_keys required_if required_if_accepted required_if_declined required_unless required_when required_with required_with_all required_without required_without_all same size sometimes split starts_with string to_lower to_upper trim ulid uppercase uuid';

/** The same for each family. */
export const FAMILY_NAMES: Readonly<Record<string, string>> = {
  dates: 'after after_or_equal before before_or_equal date date_equals date_format iso_datetime timezone',
  extras:
    'can current_password ip ipv4 ipv6 jwt latitude locale longitude mac_address max_length min_length not_empty not_null object_id printable semver slug strict_in url whole',
  formats: 'active_url country credit_card currency iban is phone postal_code',
  files: 'dimensions encoding extensions file image mimes mimetypes',
  database: 'exists unique',
};
