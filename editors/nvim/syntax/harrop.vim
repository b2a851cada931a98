if exists("b:current_syntax")
  finish
endif

syntax keyword harropDeclaration axiom rule calculus theorem lemma def nextgroup=harropName skipwhite
syntax keyword harropDeclaration use import
syntax keyword harropStep have show auto visser by on with from
syntax keyword harropConstant true false
syntax match harropConstant /\<\d\+\>/
syntax match harropName /\k\+/ contained
syntax match harropContext /\<\%([ΓΔΘΛΠΣΩ]\|Gamma\|Delta\|Theta\|Lambda\|Pi\|Sigma\|Omega\)_\=[0-9₀-₉']*\%(\k\)\@!/
syntax match harropStep /\<\%(atomic\|fresh\)\ze\s\+\k/
syntax match harropDeclaration /\<refute\ze\s\+\k\+\s*:/ nextgroup=harropName skipwhite
syntax match harropDeclaration /\<\%(forbid\|symbol\)\ze\s\+\%(\%(by\|on\|with\|from\)\>\)\@!\k/
syntax match harropStep /\<\%(forces no atom\>\|lies below\>\|is fallible\>\|\%(forces\|sees\|has\)\ze\s\+\%(\k\|⊥\)\)/
" Of two matches at one place the later wins, so any symbol comes first.
syntax match harropOperator /[!<>\/±×÷†‡•⅋←-⋿⌢⌣■-◿★♠-♯⟀-⟿⤀-⫿]\|\\<[A-Za-z0-9+]\+>\|\^\|-/
syntax match harropOperator /<->\|->\|\[\]\|<>\|\/\\\|\\\/\|:=\|[¬~□◻☐◇◊⋄∧&∨|→⊃↔+]/
syntax match harropOperator /()\|\[\*\]\|<[*^v]>\|(+)\|-[o<]\|<<\|[○■◆△▽⊗*⊕⊸⥽≺]/
syntax match harropOperator /[=·]\|\.\*\|\<\%(forall\|exists\)\ze\s\+\%(\%(by\|on\|with\|from\)\>\)\@!\k/
syntax match harropConstant /[⊤⊥]/
syntax match harropArrow /⇒\|=>\|⊢\||-/
syntax match harropBar /[-─]\{3,}/
syntax match harropHole /?/
syntax match harropOperator /?\ze\%(\k\|[(!?]\)/
syntax region harropPath start=/"/ end=/"\|$/ oneline
syntax match harropComment "//.*" contains=@Spell
syntax match harropDoc "///.*" contains=@Spell

highlight default link harropDeclaration Keyword
highlight default link harropStep Statement
highlight default link harropName Function
highlight default link harropConstant Boolean
highlight default link harropContext Type
highlight default link harropOperator Operator
highlight default link harropArrow Special
highlight default link harropBar Delimiter
highlight default link harropHole Todo
highlight default link harropPath String
highlight default link harropComment Comment
highlight default link harropDoc SpecialComment

let b:current_syntax = "harrop"
