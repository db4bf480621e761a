format: jb-book
root: book/index
parts:
  - caption: Start
    chapters:
      - file: book/00-a-plan-in-ten-minutes
  - caption: The paper
    numbered: 1
    chapters:
      - file: book/01-the-model
      - file: book/02-the-transform
      - file: book/03-bands
      - file: book/04-the-worst-response
      - file: book/05-ties
      - file: book/06-condition-error
      - file: book/07-price-error
      - file: book/08-the-policy
      - file: book/09-the-experiments
      - file: book/10-errors-and-the-scorecard
  - caption: Beyond the paper
    numbered: 1
    chapters:
      - file: book/11-how-good-is-the-plan
      - file: book/12-which-price-next
      - file: book/13-weeks-that-vary
      - file: book/14-your-own-data
      - file: book/15-playground
      - file: book/16-the-likely-plan
  - caption: Appendices
    chapters:
      - file: book/appendix-a-ties-in-full
      - file: book/appendix-b-the-greatest-curve
      - file: book/appendix-c-two-variants
  - caption: In the classroom
    chapters:
      - file: book/teaching
      - file: book/problem-set-1
      - file: book/problem-set-2
      - file: book/problem-set-3
      - file: book/problem-set-4
      - file: book/problem-set-5
  - caption: Reference
    chapters:
      - file: book/glossary
      - file: book/notation
      - file: book/map
      - file: book/cli
      - file: book/api
      - file: book/limits
      - file: book/measurements
      - file: book/troubleshooting
      - file: book/contributing
      - file: book/bibliography
