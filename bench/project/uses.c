// Prints what libclang binds each written name of a translation unit to, locals left out:
// kind, name, the file and byte offset of the use, and those of the declaration. Usage: uses FILE FLAGS...
#include <clang-c/Index.h>
#include <stdio.h>

static const char *kind_of(CXCursor declaration) {
  switch (clang_getCursorKind(declaration)) {
  case CXCursor_FunctionDecl: return "function";
  case CXCursor_VarDecl: return clang_getCursorLinkage(declaration) == CXLinkage_NoLinkage ? NULL : "variable";
  case CXCursor_FieldDecl: return "member";
  case CXCursor_TypedefDecl: return "typedef";
  case CXCursor_EnumConstantDecl: return "enumerator";
  case CXCursor_StructDecl:
  case CXCursor_UnionDecl:
  case CXCursor_EnumDecl: return "tag";
  case CXCursor_MacroDefinition: return "macro";
  default: return NULL;
  }
}

static void print_place(CXCursor cursor) {
  CXFile file;
  unsigned offset;
  clang_getSpellingLocation(clang_getCursorLocation(cursor), &file, NULL, NULL, &offset);
  // A pasted name is spelled in no file.
  if (!file) clang_getFileLocation(clang_getCursorLocation(cursor), &file, NULL, NULL, &offset);
  CXString path = clang_File_tryGetRealPathName(file);
  printf("\t%s\t%u", file ? clang_getCString(path) : "", offset);
  clang_disposeString(path);
}

static enum CXChildVisitResult visit(CXCursor cursor, CXCursor parent, CXClientData data) {
  if (clang_Location_isInSystemHeader(clang_getCursorLocation(cursor))) return CXChildVisit_Continue;
  enum CXCursorKind use = clang_getCursorKind(cursor);
  if (use != CXCursor_DeclRefExpr && use != CXCursor_MemberRefExpr && use != CXCursor_MemberRef &&
      use != CXCursor_TypeRef && use != CXCursor_MacroExpansion)
    return CXChildVisit_Recurse;
  CXCursor declaration = clang_getCursorReferenced(cursor);
  const char *kind = kind_of(declaration);
  if (kind) {
    CXString name = clang_getCursorSpelling(declaration);
    printf("%s\t%s", kind, clang_getCString(name));
    clang_disposeString(name);
    print_place(cursor);
    print_place(declaration);
    putchar('\n');
  }
  return CXChildVisit_Recurse;
}

int main(int count, const char **arguments) {
  CXTranslationUnit unit = clang_parseTranslationUnit(clang_createIndex(0, 0), arguments[1], arguments + 2, count - 2,
                                                      NULL, 0, CXTranslationUnit_DetailedPreprocessingRecord);
  if (!unit) return 1;
  clang_visitChildren(clang_getTranslationUnitCursor(unit), visit, NULL);
  return 0;
}
