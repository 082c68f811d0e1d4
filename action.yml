name: shingler check
description: Fail a build that brings in repeated or copied text or code
inputs:
  args:
    description: More arguments for `shingler check`, separated by spaces
    default: ""
  base:
    description: Fail only on changes since this branch was left. If it is empty, the whole repository counts.
    default: ${{ github.base_ref }}
runs:
  using: composite
  steps:
    - id: source
      shell: bash
      run: '"$GITHUB_ACTION_PATH/action/identify"'
    - uses: actions/cache/restore@v4
      id: cache
      with:
        path: ${{ runner.temp }}/shingler
        key: shingler-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.hash }}
    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      # In the checkout, a rust-toolchain.toml would choose the compiler.
      run: cd "$RUNNER_TEMP" && cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/shingler"
    # Saved before the check, since a job that fails saves nothing at its end.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/shingler
        key: ${{ steps.cache.outputs.cache-primary-key }}
    - shell: bash
      env:
        SHINGLER_ARGS: ${{ inputs.args }}
        SHINGLER_BASE: ${{ inputs.base }}
      run: '"$GITHUB_ACTION_PATH/action/check"'
